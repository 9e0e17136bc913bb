// The actions that are about the window itself: its workspaces and panels, settings and help.
#include "app/ui/shell/menus.hpp"

namespace maquette::ui {

void add_panel_actions(Menus& menus, Panels& panels) {
  const Need is_open = need_product(panels.session);
  const auto workspace = [&](const char* label, int key, Workspace own, ActionId id) {
    return Action{label,
                  {key, with_control | with_shift},
                  is_open,
                  [&panels, own] { panels.switch_to(own); },
                  panels.workspace == own,
                  id};
  };
  const auto dock = [&](const char* label, int key, Dock Docks::* which, ActionId id) {
    bool& is_shown = (panels.docks().*which).is_open;
    return Action{label, {key}, is_open, [&is_shown] { is_shown = !is_shown; }, is_shown, id};
  };
  menus.begin(Menu::view);
  menus.add_block({workspace("Review", GLFW_KEY_1, Workspace::review, ActionId::review_workspace),
                   workspace("Edit part", GLFW_KEY_2, Workspace::part, ActionId::part_workspace),
                   workspace("Design", GLFW_KEY_3, Workspace::design, ActionId::design_workspace)});
  menus.add_block({dock("Product tree", GLFW_KEY_F7, &Docks::left, ActionId::left_panel),
                   dock("Side panel", GLFW_KEY_F8, &Docks::right, ActionId::right_panel),
                   dock("Tables", GLFW_KEY_F9, &Docks::bottom, ActionId::tables),
                   {"Presentation",
                    {GLFW_KEY_F11},
                    is_open,
                    [&] { panels.is_presenting = !panels.is_presenting; },
                    panels.is_presenting,
                    ActionId::present}});
  menus.add_block(
      {{"Console",
        {GLFW_KEY_T, with_control},
        is_open,
        [&] {
          panels.show(Tab::console);
          panels.console.begin_line("");
        }},
       {"Messages", {}, is_open, [&] { panels.show(Tab::messages); }, false, ActionId::messages}});
}

void add_settings_menu(Menus& menus, Panels& panels) {
  Preferences& preferences = panels.session.preferences();
  Settings& settings = preferences.settings;
  const auto resize = [&](float by) {
    return
        [&settings, by] { settings.zoom = std::clamp(settings.zoom + by, least_zoom, most_zoom); };
  };
  const bool inches = settings.unit == LengthUnit::inch;

  menus.begin(Menu::settings);
  menus.add_block({{"Dark theme",
                    {GLFW_KEY_D, with_control},
                    true,
                    [&] { settings.dark = !settings.dark; },
                    settings.dark},
                   {"Ambient occlusion",
                    {},
                    true,
                    [&] { settings.shades = !settings.shades; },
                    settings.shades},
                   {"Larger text",
                    {GLFW_KEY_EQUAL, with_control},
                    {settings.zoom < most_zoom, "The text is as large as it gets."},
                    resize(0.125F)},
                   {"Smaller text",
                    {GLFW_KEY_MINUS, with_control},
                    {settings.zoom > least_zoom, "The text is as small as it gets."},
                    resize(-0.125F)},
                   {"Reset the layout", {GLFW_KEY_0, with_control}, true, [&] {
                      preferences.layout = {};
                      settings.zoom = 1;
                    }}});
  menus.add_block(
      {{"Inches",
        {GLFW_KEY_U, with_control},
        true,
        [&settings, inches] { settings.unit = inches ? LengthUnit::millimetre : LengthUnit::inch; },
        inches},
       {"CSV with semicolons and decimal commas",
        {},
        true,
        [&] { settings.semicolons = !settings.semicolons; },
        settings.semicolons}});
  std::vector<Action> presets;
  for (const std::string_view name : mouse_preset_names) {
    const auto preset = static_cast<MousePreset>(presets.size());
    presets.push_back({std::string(name),
                       {},
                       true,
                       [&settings, preset] { settings.mouse = preset; },
                       settings.mouse == preset});
  }
  menus.add_submenu("Mouse", presets);
}

void add_help_menu(Menus& menus, Panels& panels) {
  menus.begin(Menu::help);
  menus.add_block({{"Manual",
                    {GLFW_KEY_F1},
                    true,
                    [&] { panels.manual.open("review.md"); },
                    false,
                    ActionId::manual},
                   {"Keys and mouse",
                    {GLFW_KEY_F1, with_shift},
                    true,
                    [&] { panels.keys.open(); },
                    false,
                    ActionId::keys},
                   {"Search commands…",
                    {GLFW_KEY_K, with_control},
                    true,
                    [&] { panels.palette.open(); },
                    false,
                    ActionId::search}});
}

}  // namespace maquette::ui
