// The menu that edits the process tree and the layout. While the layout is edited, its keys go
// before all others.
#include "app/ui/design/design_requests.hpp"
#include "app/ui/design/layout_mouse.hpp"
#include "app/ui/design/strategy_words.hpp"
#include "app/ui/shell/menus.hpp"
#include "modeler/design/layout/constraints.hpp"

namespace maquette::ui {
namespace {

using layout::Id;
using process::Role;

// The components of the two selected parts, if just two are selected.
layout::Ids selected_pair(Session& session) {
  layout::Ids pair;
  for (const Occurrence part : session.view_state().selection()) {
    pair.push_back(session.layout_editor().structure().component_at(part));
  }
  return pair.size() == 2 && !session.layout_editor().node() ? pair : layout::Ids();
}

void add_tree(Menus& menus, Panels& panels, Need is_open) {
  Session& session = panels.session;
  const LayoutEditor& layout_editor = session.layout_editor();
  const Id node = is_open ? layout_editor.node() : Id();
  const auto is = [&](Role role) { return node && layout_editor.structure().is(node, role); };
  const auto shown = [&panels](const std::function<void()>& run) {
    return [&panels, run] {
      panels.show(Tab::process);
      run();
    };
  };
  const auto adding = [&](Role role, bool is_held) {
    return shown(
        [&panels, role, is_held] { ask_for_node(panels.session, panels.prompt, role, is_held); });
  };
  const auto start = [&session] {
    const Occurrences& selection = session.view_state().selection();
    edit_process(
        session,
        {"start", session.view_state().tree().path_of(selection.size() == 1 ? selection[0] : 0)});
  };

  menus.add_block(
      {{"New component…",
        {},
        is_open,
        adding(Role::component, false),
        false,
        ActionId::new_component},
       {"New connector…",
        {},
        is_open,
        shown([&] { ask_for_connector(session, panels.form, selected_pair(session)); }),
        false,
        ActionId::new_connector},
       {"New function…", {}, is_open, adding(Role::function, false), false, ActionId::new_function},
       {"New function, held directly…",
        {},
        is_open && !is(Role::function),
        adding(Role::function, true)},
       {"Take in its parts and contacts", {}, is_open, shown(start)},
       {"Rename the node…", {}, !!node, [&, node] { ask_for_name(session, panels.prompt, node); }},
       {"Remove the node", {}, node && node != process::product, [&, node] {
          edit_process(session, {"remove", name_of(node)});
        }}});

  std::vector<Action> joints;
  for (const std::string_view name : process::joint_names) {
    const auto kind = static_cast<process::JointKind>(joints.size());
    const bool has_it = is(Role::connector) && layout_editor.structure()[node].joint &&
                        layout_editor.structure()[node].joint->kind == kind;
    joints.push_back({capitalised(name),
                      {},
                      is(Role::connector),
                      [=, &session] { choose_joint(session, node, kind); },
                      has_it});
  }
  menus.add_submenu("Joint", std::move(joints));
  std::vector<Action> strategies;
  for (const std::string_view name : process::strategy_names) {
    const auto strategy = static_cast<process::Strategy>(strategies.size());
    const Id own = node ? node : process::product;
    strategies.push_back({strategy == process::Strategy::inherited
                              ? std::string(words_for(strategy).name)
                              : fmt::format("{} ({})", words_for(strategy).name, name),
                          {},
                          is_open && !is(Role::function),
                          [=, &session] {
                            session.begin_layout();
                            choose_strategy(session, own, strategy);
                          },
                          is_open && layout_editor.structure()[own].strategy == strategy});
  }
  menus.add_submenu("Strategy", std::move(strategies));
}

void add_layout(Menus& menus, Panels& panels, Need is_open) {
  Session& session = panels.session;
  LayoutEditor& layout_editor = session.layout_editor();
  const Need is_active =
      is_open.and_then({layout_editor.is_active(), "Begin to edit the layout first (Y)."});
  const Need has_joint = is_active.and_then(
      {is_active && layout_editor.node() && layout_editor.structure()[layout_editor.node()].joint,
       "Select a connector that has a joint first."});
  menus.add_block(
      {{"Dimension", {GLFW_KEY_D}, is_active, [&] { dimension_picked(session, panels.prompt); }},
       {"Erase from the layout", {GLFW_KEY_DELETE}, is_active, [&] { erase_picked(session); }},
       {"Next scheme", {GLFW_KEY_DOWN}, is_active, [&] { layout_editor.step(1); }},
       {"Previous scheme", {GLFW_KEY_UP}, is_active, [&] { layout_editor.step(-1); }}});

  std::vector<Action> pens;
  for (const LayoutPenInfo& info : all_layout_pens()) {
    const auto pen = static_cast<LayoutPen>(pens.size());
    pens.push_back({info.label,
                    {info.key},
                    pen == LayoutPen::joint ? has_joint : is_active,
                    [&layout_editor, pen] { layout_editor.use(pen); },
                    is_active && layout_editor.pen() == pen});
  }
  pens.push_back({"Next work plane", {GLFW_KEY_W}, is_active, [&] {
                    layout_editor.work_plane = (layout_editor.work_plane + 1) % 4;
                  }});
  pens.push_back({"Step back", {GLFW_KEY_ESCAPE}, is_active, [&] { layout_editor.step_back(); }});
  menus.add_submenu("Draw", std::move(pens));

  std::vector<Action> constraints;
  for (const std::string_view name : layout::kind_names) {
    const auto kind = static_cast<layout::Kind>(constraints.size());
    constraints.push_back(
        {capitalised(name),
         {},
         is_active && applies_to(kind, layout_editor.picked),
         [&panels, kind] { constrain_picked(panels.session, panels.prompt, kind); }});
  }
  menus.add_submenu("Constrain", std::move(constraints));
}

}  // namespace

void add_design_menu(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  LayoutEditor& layout_editor = session.layout_editor();
  ViewState& view_state = session.view_state();
  const Need is_open = need_product(session).and_then(
      {layout_editor.has_analysis(), "The design of this project could not be read."});
  menus.begin(Menu::design);
  menus.add_block(
      {{"Process tree", {GLFW_KEY_Y, with_shift}, is_open, [&] { panels.show(Tab::process); }},
       {"Edit the layout",
        {GLFW_KEY_Y},
        is_open,
        [&] { layout_editor.is_active() ? layout_editor.leave() : session.begin_layout(); },
        layout_editor.is_active(),
        ActionId::edit_layout}});
  const auto verify = [&] {
    panels.show(Tab::process);
    session.run("verify", {}, [&] { layout_editor.wants_failure = true; });
  };
  const Need can_verify =
      is_open.and_then({is_open && !layout_editor.standings().empty(),
                        "The product has no functions yet. Add one in the Design workspace."});
  menus.add_block(
      {{"Verify the functions", {GLFW_KEY_F6}, can_verify, verify, false, ActionId::verify},
       {"Verify after each edit",
        {},
        can_verify,
        [&, verify] {
          session.verifies_each_edit = !session.verifies_each_edit;
          if (session.verifies_each_edit) {
            verify();
          }
        },
        session.verifies_each_edit}});
  add_tree(menus, panels, is_open);
  add_layout(menus, panels, is_open);
  menus.add_block({{"Show the concept geometry",
                    {},
                    is_open && !layout_editor.is_active(),
                    [&] { view_state.shows_concept = !view_state.shows_concept; },
                    view_state.shows_concept},
                   {"Show the merged set",
                    {},
                    is_open,
                    [&] { layout_editor.toggle_merged(session.snapshot()->document); },
                    layout_editor.merged() != nullptr}});
}

}  // namespace maquette::ui
