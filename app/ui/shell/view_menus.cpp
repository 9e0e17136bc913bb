// The menus that change what is seen, and what a click does.
#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/review/measure_panel.hpp"
#include "app/ui/shell/menus.hpp"
#include "app/ui/viewport/display_panel.hpp"
#include "app/ui/viewport/views_panel.hpp"

#include <set>

namespace maquette::ui {
namespace {

// Okabe and Ito's palette, whose colours people with any colour vision can tell apart.
constexpr std::array<std::pair<std::string_view, Colour>, 8> paints{{{"Orange", rgb(0xE69F00)},
                                                                     {"Sky blue", rgb(0x56B4E9)},
                                                                     {"Green", rgb(0x009E73)},
                                                                     {"Yellow", rgb(0xF0E442)},
                                                                     {"Blue", rgb(0x0072B2)},
                                                                     {"Vermilion", rgb(0xD55E00)},
                                                                     {"Purple", rgb(0xCC79A7)},
                                                                     {"Their own", {}}}};

constexpr double zoom_a_key = 1.5;

void turn(ViewState& view_state, const std::function<void(render::Camera&)>& change) {
  view_state.remember();
  change(view_state.edit().camera);
  view_state.glide_to(view_state.viewpoint().camera);
}

// Ends the selection too, since its own colour would hide what has changed.
void restyle(ViewState& view_state, const project::Look& look) {
  view_state.remember();
  project::apply(view_state.edit().looks, view_state.tree(), view_state.subjects(), look);
  view_state.select({});
}

void select_all_uses(ViewState& view_state) {
  std::set<PartId> parts;
  for (const Occurrence occurrence : view_state.subjects()) {
    parts.insert(view_state.tree().part_at(occurrence).id);
  }
  view_state.select(occurrences_where(
      view_state.tree(), [&](const assembly::Part& part) { return parts.contains(part.id); }));
}

void ask_for_neighbours(Panels& panels) {
  Session& session = panels.session;
  panels.prompt.ask("Select neighbours",
                    fmt::format("Within how many {}? With 0, those that touch.",
                                session.unit() == LengthUnit::inch ? "inches" : "millimetres"),
                    "0", [&session](const std::string& text) {
                      const double reach = parse_length(text, session.unit());
                      if (reach < 0) {
                        throw Error("A distance cannot be negative.");
                      }
                      session.measure_tool().select_neighbours(reach);
                    });
}

void add_moving(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  const Need is_open = need_product(session);
  const bool is_moving = session.tool() == ToolId::move;
  const auto begin = [&](MovePanel::Mode mode, bool types) {
    return [&panels, mode, types] {
      panels.session.begin_moving();
      panels.show(Tab::move);
      panels.move.open(panels.session, mode, types);
    };
  };
  const std::function<void()> end = [&] { session.use_tool(ToolId::select); };
  using enum MovePanel::Mode;
  menus.add_block({{"Move",
                    {GLFW_KEY_M},
                    is_open,
                    is_moving ? end : begin(move, false),
                    is_moving,
                    ActionId::move},
                   {"Type a move", {GLFW_KEY_M, with_shift}, is_open, begin(move, true)},
                   {"Align", {GLFW_KEY_L}, is_open, begin(align, false)},
                   {"Mount here", {}, is_open, begin(mount, false)},
                   {"Removal check", {}, is_open, begin(removal, false)}});

  MoveTool& move_tool = session.move_tool();
  const auto option = [&](const char* label, bool& value) {
    return Action{label, {}, is_open, [&] { value = !value; }, value};
  };
  menus.add_submenu("Moving",
                    {{"Make the move that is shown",
                      {GLFW_KEY_ENTER, with_shift},
                      {move_tool.can_move() && !move_tool.is_dragging(), "No move is shown."},
                      [&] { move_tool.finish(); }},
                     option("With attached parts", move_tool.options.with_attached),
                     option("Holes follow", move_tool.options.with_holes),
                     option("Place the handle", move_tool.is_placing_handle),
                     option("Snap", move_tool.options.snaps),
                     option("Stop at contact", move_tool.options.stops_at_contact),
                     option("Its own axes", move_tool.options.local)});
}

}  // namespace

void add_view_menu(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  ViewState& view_state = session.view_state();
  Settings& settings = session.preferences().settings;
  const Need is_open = need_product(session);
  const render::Camera& camera = view_state.viewpoint().camera;

  const auto zoom = [&](double factor) {
    return [&view_state, factor] {
      turn(view_state, [&](render::Camera& it) { it.zoom(factor, Vec3(it.target)); });
    };
  };

  menus.begin(Menu::view);
  menus.add_block(
      {{"Fit all", {GLFW_KEY_F}, is_open, [&] { view_state.fit_all(); }, false, ActionId::fit_all},
       {"Fit the selection",
        {GLFW_KEY_F, with_shift},
        is_open,
        [&] { view_state.fit_chosen(); },
        false,
        ActionId::fit_selection},
       {"Zoom in", {GLFW_KEY_EQUAL}, is_open, zoom(zoom_a_key), false, ActionId::zoom_in},
       {"Zoom out", {GLFW_KEY_MINUS}, is_open, zoom(1 / zoom_a_key), false, ActionId::zoom_out},
       {"Undo the view's last change",
        {GLFW_KEY_BACKSPACE},
        is_open.and_then({view_state.can_go_back(), "The view has not been changed yet."}),
        [&] { view_state.go_back(); }}});
  std::vector<Action> sides;
  sides.reserve(render::standard_views.size());
  for (const render::StandardView& side : render::standard_views) {
    sides.push_back({std::string(side.name),
                     {GLFW_KEY_1 + static_cast<int>(sides.size()), with_control},
                     is_open,
                     [&] {
                       turn(view_state, [&](render::Camera& it) {
                         it.look_from(it.world_from_table() * Vec3(side.eye.data()));
                       });
                       view_state.fit_all();
                     }});
  }
  menus.add_submenu("Standard views", sides);

  const auto set_up = [&](bool y_up) {
    return [&, y_up] {
      turn(view_state, [&](render::Camera& it) { it.y_up = settings.y_up = y_up; });
      view_state.fit_all();
    };
  };
  menus.add_block({{"Orthographic",
                    {GLFW_KEY_O},
                    is_open,
                    [&] {
                      turn(view_state, [&](render::Camera& it) {
                        it.orthographic = settings.orthographic = !it.orthographic;
                      });
                    },
                    camera.orthographic},
                   {"Z is up", {}, is_open, set_up(false), !camera.y_up},
                   {"Y is up", {}, is_open, set_up(true), camera.y_up},
                   {"Construction surfaces",
                    {},
                    is_open,
                    [&] { view_state.shows_construction = !view_state.shows_construction; },
                    view_state.shows_construction},
                   {"Markup",
                    {},
                    is_open,
                    [&] { view_state.show_markup(!view_state.shows_markup()); },
                    view_state.shows_markup()},
                   {"Frames",
                    {GLFW_KEY_G},
                    is_open,
                    [&] { view_state.shows_frames = !view_state.shows_frames; },
                    view_state.shows_frames},
                   {"Colour by the last revision",
                    {},
                    is_open && !session.snapshot()->records->changes.empty(),
                    [&] { colour_by_revision(session); }}});

  menus.add_block({{"Save this view…",
                    {GLFW_KEY_B, with_control},
                    is_open,
                    [&] { ask_to_save_view(session, panels.prompt); },
                    false,
                    ActionId::save_view}});
  std::vector<Action> saved;
  if (is_open) {
    for (const auto& entry : session.snapshot()->records->views) {
      saved.push_back({entry.first, {}, true, [&session, content = entry.second] {
                         show_view(session, content);
                       }});
    }
  }
  menus.add_submenu("Saved views", saved);
}

void add_parts_menu(Menus& menus, Panels& panels) {
  ViewState& view_state = panels.session.view_state();
  const Need is_open = need_product(panels.session);
  const Need has_some =
      is_open.and_then({view_state.finding() != nullptr || !view_state.selection().empty(),
                        "Select a part first, in the view or in the tree."});
  const auto give = [&](project::Look look) {
    return [&view_state, look] { restyle(view_state, look); };
  };

  menus.begin(Menu::parts);
  menus.add_block(
      {{"Hide", {GLFW_KEY_H}, has_some, give({.hidden = true}), false, ActionId::hide},
       {"Show", {GLFW_KEY_S}, has_some, give({.hidden = false})},
       {"Isolate",
        {GLFW_KEY_I},
        has_some,
        [&] {
          view_state.remember();
          project::isolate(view_state.edit().looks, view_state.tree(), view_state.subjects());
          view_state.select({});
          view_state.fit_all();
        },
        false,
        ActionId::isolate},
       {"Make transparent", {GLFW_KEY_T}, has_some, give({.transparent = true})},
       {"Make opaque", {GLFW_KEY_T, with_shift}, has_some, give({.transparent = false})}});
  std::vector<Action> colours(paints.size());
  std::ranges::transform(paints, colours.begin(), [&](const auto& paint) {
    return Action{std::string(paint.first), {}, has_some, give({.colour = paint.second})};
  });
  menus.add_submenu("Colour", colours);
  menus.add_block({{"Show all",
                    {GLFW_KEY_H, with_shift},
                    is_open,
                    [&] { show_all(view_state); },
                    false,
                    ActionId::show_all},
                   {"Reset colours and transparency", {}, is_open, [&] {
                      view_state.remember();
                      project::apply(view_state.edit().looks, view_state.tree(), {0},
                                     {.transparent = false, .colour = Colour{}});
                    }}});

  const bool is_plain =
      panels.session.tool() == ToolId::select && !panels.session.sequence_player().place();
  menus.add_block(
      {{"Select the parent",
        {GLFW_KEY_P},
        has_some,
        [&] { view_state.select(parents_of(view_state.tree(), view_state.subjects())); }},
       {"Select all uses", {GLFW_KEY_U}, has_some, [&] { select_all_uses(view_state); }},
       {"Select neighbours…",
        {GLFW_KEY_N, with_shift},
        has_some,
        [&] { ask_for_neighbours(panels); }},
       {"Select all", {GLFW_KEY_A, with_control}, is_open, [&] { view_state.select({0}); }},
       {"Select nothing", {GLFW_KEY_ESCAPE}, has_some && is_plain, [&] { view_state.select({}); }},
       {"Search the tree", {GLFW_KEY_F, with_control}, is_open, [&] {
          panels.docks().left.is_open = true;
          panels.tree.focus_search();
        }}});
}

void add_tools_menu(Menus& menus, Panels& panels) {
  ViewState& view_state = panels.session.view_state();
  Session& session = panels.session;
  const Need is_open = need_product(session);
  const bool is_exploded = view_state.viewpoint().explosion.amount > 0;

  menus.begin(Menu::tools);
  menus.add_block({{"Section",
                    {GLFW_KEY_X},
                    is_open,
                    [&] {
                      panels.bring_to_front(view_state.finding() != nullptr ? Tab::properties
                                                                            : Tab::display);
                      toggle_sections(view_state);
                    },
                    !view_state.sections().empty(),
                    ActionId::section},
                   {"Explode",
                    {GLFW_KEY_E},
                    is_open,
                    [&, is_exploded] {
                      panels.bring_to_front(Tab::display);
                      view_state.remember();
                      view_state.select(view_state.selection());
                      view_state.edit().explosion.amount = is_exploded ? 0 : 1;
                      view_state.fit_all();
                    },
                    is_exploded,
                    ActionId::explode}});
  for (const ToolKind& kind : all_tool_kinds()) {
    const auto id = static_cast<ToolId>(&kind - all_tool_kinds().data());
    const bool is_used = session.tool() == id;
    if (!kind.label.empty()) {
      menus.add_submenu(
          {}, {{std::string(kind.label),
                {kind.key},
                is_open,
                [&session, id, is_used] { session.use_tool(is_used ? ToolId::select : id); },
                is_used,
                kind.action}});
    }
  }
  menus.add_submenu(
      {},
      {{"Keep the dimension",
        {GLFW_KEY_D, with_shift},
        {is_open && session.measure_tool().to_keep(session.unit()), "Measure something first (D)."},
        [&] { keep_dimension(session); },
        false,
        ActionId::keep_dimension}});
  add_moving(menus, panels);
  menus.add_block({{"Close tool",
                    {GLFW_KEY_ESCAPE},
                    session.tool() != ToolId::select || panels.session.sequence_player().place(),
                    [&] {
                      session.use_tool(ToolId::select);
                      panels.session.sequence_player().stop();
                    }}});
}

}  // namespace maquette::ui
