// The menu that begins and edits sketches. While one is open, its keys go before all others.
#include "app/ui/part/feature_requests.hpp"
#include "app/ui/shell/menus.hpp"
#include "app/ui/sketch/sketch_requests.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

Need need_sketch(const SketchEditor& sketch_editor) {
  return {sketch_editor.is_active(), "Open a sketch first (K)."};
}

void add_beginnings(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  SketchEditor& sketch_editor = session.sketch_editor();
  const ViewState& view_state = session.view_state();
  const Need is_open = need_product(session);
  const PartEditor& part_editor = session.part_editor();
  const bool has_sketch =
      part_editor.is_active()
          ? part_editor.selected() != nullptr && part_editor.selected()->sketch
          : is_open && view_state.selection().size() == 1 &&
                !view_state.tree().part_at(view_state.selection()[0]).features.empty();
  const auto edit = [&] {
    part_editor.is_active()
        ? session.begin_sketching(part_editor.node(), part_editor.selected()->number)
        : session.begin_sketching(view_state.selection()[0], 0);
  };
  const auto on = [&](const char* plane) {
    return [&panels, plane] { ask_for_sketch(panels.session, panels.prompt, plane); };
  };

  menus.add_block(
      {{"Sketch",
        {GLFW_KEY_K},
        is_open,
        [&, has_sketch, edit, anew = on(view_state.viewpoint().camera.y_up ? "xz" : "xy")] {
          sketch_editor.is_active() ? sketch_editor.finish()
          : has_sketch              ? edit()
          : part_editor.is_active() ? begin_feature(session, "sketch")
                                    : anew();
        },
        sketch_editor.is_active(),
        ActionId::sketch},
       {"Edit its sketch", {}, has_sketch, edit}});
  menus.add_submenu("New part from a sketch",
                    {{"On XY…", {}, is_open, on("xy")},
                     {"On XZ…", {}, is_open, on("xz")},
                     {"On YZ…", {}, is_open, on("yz")},
                     {"On a face…", {}, is_open, [&] { session.use_tool(ToolId::sketch_face); }}});
}

void add_pens(Menus& menus, SketchEditor& sketch_editor) {
  std::vector<Action> pens;
  for (const PenInfo& info : all_pens()) {
    const auto pen = static_cast<sketch::Pen>(pens.size());
    pens.push_back({info.label,
                    {info.key},
                    need_sketch(sketch_editor),
                    [&sketch_editor, pen] { sketch_editor.use(pen); },
                    sketch_editor.is_active() && sketch_editor.pen() == pen});
  }
  pens.push_back({"End the stroke", {GLFW_KEY_ESCAPE}, sketch_editor.can_step_back(), [&] {
                    sketch_editor.step_back();
                  }});
  menus.add_block(std::move(pens));
}

void add_constraints(Menus& menus, Session& session) {
  const SketchEditor& sketch_editor = session.sketch_editor();
  const std::vector<sketch::Kind> possible =
      sketch_editor.is_active() ? constraints_for(sketch_editor) : std::vector<sketch::Kind>();
  std::vector<Action> constraints;
  for (std::size_t index = 0; index < sketch::kind_names.size(); ++index) {
    if (const auto kind = static_cast<sketch::Kind>(index); !is_dimension(kind)) {
      const int key = kind == sketch::Kind::horizontal ? GLFW_KEY_H
                      : kind == sketch::Kind::vertical ? GLFW_KEY_V
                                                       : 0;
      constraints.push_back({label_of(kind),
                             {key},
                             need_sketch(sketch_editor)
                                 .and_then({std::ranges::count(possible, kind) > 0,
                                            "Select what it is to hold first."}),
                             [&session, kind] { constrain_selection(session, kind); }});
    }
  }
  menus.add_submenu("Constrain", std::move(constraints));
}

}  // namespace

void add_sketch_menu(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  SketchEditor& sketch_editor = session.sketch_editor();
  const Need is_active = need_sketch(sketch_editor);
  menus.begin(Menu::sketch);
  add_beginnings(menus, panels);
  add_pens(menus, sketch_editor);
  menus.add_block({{"Construction",
                    {GLFW_KEY_G},
                    is_active.and_then({is_active && has_own_entities(sketch_editor),
                                        "Select lines or curves of the sketch first."}),
                    [&] { try_edit(session, sketch_editor.on_selection("construction")); }},
                   {"Delete from the sketch", {GLFW_KEY_DELETE}, is_active, [&] {
                      delete_selection(session);
                    }}});
  add_constraints(menus, session);
  menus.add_block(
      {{"Extrude…", {GLFW_KEY_E}, is_active, [&] { ask_for_depth(session, panels.prompt); }},
       {"Cut…", {GLFW_KEY_X}, is_active, [&] { ask_for_depth(session, panels.prompt, "remove"); }},
       {"Revolve…", {}, is_active, [&] { ask_for_turn(session, panels.prompt); }},
       {"Thin extrude…", {}, is_active, [&] { ask_for_wall(session, panels.prompt); }},
       {"Sweep…", {}, is_active, [&] { ask_for_pipe(session, panels.prompt); }},
       {"Define fully", {}, is_active, [&] { try_edit(session, {"define"}); }},
       {"Face the sketch", {GLFW_KEY_F}, is_active, [&] { sketch_editor.face(); }},
       {"Construction plan", {}, is_active, [&] { panels.show(Tab::plan); }},
       {"Parameters",
        {},
        need_product(session),
        [&] { panels.show(Tab::parameters); },
        false,
        ActionId::parameters}});
}

}  // namespace maquette::ui
