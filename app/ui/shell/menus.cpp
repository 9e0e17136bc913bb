#include "app/ui/shell/menus.hpp"

#include "app/ui/review/findings_bar.hpp"
#include "app/ui/review/proposals_panel.hpp"

namespace maquette::ui {
namespace {

void add_edit_menu(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  const Need is_open = need_product(session);
  menus.begin(Menu::edit);
  menus.add_block(
      {{"Undo",
        {GLFW_KEY_Z, with_control},
        {session.can_undo(), "You have made no edit yet. Backspace undoes a change of the view."},
        [&] { session.replay(db::Replay::undo); },
        false,
        ActionId::undo},
       {"Redo",
        {GLFW_KEY_Y, with_control},
        {session.can_redo(), "You have undone nothing."},
        [&] { session.replay(db::Replay::redo); },
        false,
        ActionId::redo},
       {"History", {GLFW_KEY_H, with_control}, is_open, [&] { panels.show(Tab::history); }},
       {"Cancel the work", {GLFW_KEY_ESCAPE}, session.background().is_busy(), [&] {
          session.background().cancel();
        }}});
  menus.add_block({{"Materials…", {}, is_open, [&] { panels.materials.open(); }},
                   {"Mass and size",
                    {},
                    is_open,
                    [&] {
                      ViewState& view_state = session.view_state();
                      view_state.select(view_state.subjects().empty() ? Occurrences{0}
                                                                      : view_state.subjects());
                      panels.show(Tab::properties);
                    },
                    false,
                    ActionId::mass}});
}

void ask_for_limits(Panels& panels) {
  const interference::FitLimits& limits = panels.session.snapshot()->records->limits;
  const auto length = [&](double value) {
    return fmt::format("{} {}", format_number(value / millimetres_in(panels.session.unit()), 6),
                       name_of(panels.session.unit()));
  };
  panels.form.ask(
      panels.session,
      {.title = "Fit-up limits",
       .command = "limits",
       .about = "They are kept in the project. Faces that are nearer than the gap are a "
                "joint: their holes have to line up, and they have to seat.",
       .fields = {{"--hole-offset", "Hole offset", length(limits.offset)},
                  {"--hole-tilt", "Hole tilt (°)", format_number(limits.tilt, 6)},
                  {"--face-gap", "Face gap", length(limits.gap)}}});
}

void add_review_menu(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  ViewState& view_state = session.view_state();
  const Need is_open = need_product(session);
  const Need is_checked = need_check(session);
  const char* choose_one = "Choose a problem first, in the list or with Down.";
  const Need has_finding = is_open.and_then({view_state.finding() != nullptr, choose_one});
  const auto step = [&](int by) {
    return [&panels, by] {
      panels.bring_to_front(panels.list);
      panels.list == Tab::problems ? panels.problems.step(panels.session, by)
                                   : panels.findings.step(panels.session, by);
    };
  };
  const auto unfold = [&](bool open) {
    return [&panels, open] {
      panels.list == Tab::problems ? panels.problems.unfold(panels.session, open)
                                   : panels.findings.unfold(panels.session, open);
    };
  };
  const Need has_focus =
      is_open.and_then({has_finding || view_state.problem() != nullptr, choose_one});
  const auto mark = [&](const char* label, Chord chord, const char* status, ActionId id = {}) {
    return Action{label,     chord,
                  has_focus, [&session, status] { decide(session, "--status", status); },
                  false,     id};
  };
  const auto option = [&](const char* label, bool& value) {
    return Action{label,
                  {},
                  is_open,
                  [&] {
                    value = !value;
                    session.check();
                  },
                  value};
  };

  menus.begin(Menu::review);
  menus.add_block({{"Next problem or finding", {GLFW_KEY_DOWN}, is_checked, step(1)},
                   {"Previous problem or finding", {GLFW_KEY_UP}, is_checked, step(-1)},
                   {"Open it to its findings", {GLFW_KEY_RIGHT}, has_finding, unfold(true)},
                   {"Close it", {GLFW_KEY_LEFT}, has_finding, unfold(false)}});
  menus.add_block({{"Section through the finding",
                    {GLFW_KEY_X},
                    has_finding,
                    [&] { view_state.cut_findings(!view_state.cuts_findings()); },
                    view_state.cuts_findings()},
                   {"Show the overlap's volume",
                    {GLFW_KEY_V},
                    has_finding,
                    [&] { view_state.show_overlaps(!view_state.shows_overlaps()); },
                    view_state.shows_overlaps()}});
  menus.add_block(
      {{"Resolve",
        {GLFW_KEY_R, with_shift},
        has_finding,
        [&] {
          panels.show(Tab::properties);
          toggle_resolution(session);
        },
        session.resolve_tool().resolution().has_value(),
        ActionId::resolve},
       {"Apply the proposal",
        {GLFW_KEY_ENTER, with_shift},
        {session.resolve_tool().proposal() != nullptr, "Resolve a problem first (Shift+R)."},
        [&] { apply_proposal(session); }}});
  menus.add_block({mark("Approve", {GLFW_KEY_A}, "approved", ActionId::approve),
                   mark("Mark as reviewed", {GLFW_KEY_R}, "reviewed"),
                   mark("Mark as active", {GLFW_KEY_A, with_shift}, "active"),
                   mark("Mark as new", {}, "new"),
                   {"Write a note",
                    {GLFW_KEY_ENTER},
                    has_focus,
                    [&] {
                      panels.show(Tab::properties);
                      panels.details.focus_note();
                    },
                    false,
                    ActionId::write_note}});
  menus.add_block(
      {{"Problems", {}, is_open, [&] { panels.show(Tab::problems); }, false, ActionId::problems},
       {"All findings",
        {},
        is_open,
        [&] { panels.show(Tab::findings); },
        false,
        ActionId::findings},
       {"Screwed joints", {}, is_open, [&] { panels.show(Tab::screws); }},
       {"Matrix", {}, is_open, [&] { panels.show(Tab::matrix); }},
       {"Fits", {}, is_open, [&] { panels.show(Tab::fits); }},
       {"Rules", {}, is_open, [&] { panels.show(Tab::rules); }},
       {"Changes", {}, is_open, [&] { panels.show(Tab::changes); }, false, ActionId::changes},
       {"New rule for these parts", {}, has_finding || !view_state.selection().empty(), [&] {
          panels.show(Tab::rules);
          panels.rules.suggest(view_state);
        }}});
  interference::Settings& settings = session.check_settings();
  menus.add_block(
      {{"Check again", {GLFW_KEY_F5}, is_open, [&] { session.check(); }, false, ActionId::check},
       option("List contacts", settings.contacts),
       option("Check bodies within parts", settings.scope.bodies),
       option("Compute all volumes", settings.volumes)});
  menus.add_block(
      {{"Check fit-up", {}, is_open, [&] { toggle_fit_up(session); }, settings.fit_up.has_value()},
       {"Tolerance and clearance…",
        {},
        is_open,
        [&] {
          panels.show(Tab::problems);
          panels.problems.ask_for_limits();
        },
        false,
        ActionId::clearance},
       {"Fit-up limits…", {}, is_open, [&] { ask_for_limits(panels); }}});
}

}  // namespace

Need need_product(Session& session) {
  return {session.snapshot() != nullptr, "Open an assembly first (Ctrl+O)."};
}

Need need_check(Session& session) {
  return need_product(session).and_then(
      {session.review_is_current(), session.background().is_busy()
                                        ? "The check has not ended yet."
                                        : "Check the product first (F5)."});
}

void Menus::add_block(std::vector<Action> block) {
  block.front().starts_block = !actions.empty() && actions.back().menu == menu_;
  add_submenu({}, std::move(block));
}

void Menus::add_submenu(std::string_view submenu, std::vector<Action> items) {
  for (Action& item : items) {
    item.menu = menu_;
    item.submenu = submenu;
    actions.push_back(std::move(item));
  }
}

std::vector<Action> list_actions(Panels& panels) {
  Menus menus;
  if (const bool is_family = panels.session.family_editor().is_active();
      is_family || panels.comparison.is_active()) {
    (is_family ? add_family_menu : add_compare_menu)(menus, panels);
    add_settings_menu(menus, panels);
    add_help_menu(menus, panels);
    return std::move(menus.actions);
  }
  for (const auto add :
       {add_file_menu, add_edit_menu, add_view_menu, add_panel_actions, add_parts_menu,
        add_assembly_menu, add_sketch_menu, add_model_menu, add_design_menu, add_review_menu,
        add_tools_menu, add_settings_menu, add_help_menu}) {
    add(menus, panels);
  }

  // A file that is still loading can only be looked at.
  for (Action& action : panels.session.is_loading() ? menus.actions : std::span<Action>()) {
    const bool only_looks =
        action.menu == Menu::view || action.menu == Menu::parts || action.menu >= Menu::settings;
    if (!only_looks && action.id != ActionId::quit) {
      action.enabled = {false, "The file is still loading."};
    }
  }
  return std::move(menus.actions);
}

}  // namespace maquette::ui
