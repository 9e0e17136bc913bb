// The catalogue of the window's actions, as they stand at this moment.
#pragma once

#include "app/ui/shell/panels.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

namespace maquette::ui {

inline constexpr int with_control = GLFW_MOD_CONTROL;
inline constexpr int with_shift = GLFW_MOD_SHIFT;

class Menus {
 public:
  /// The blocks that are added next go into this menu.
  void begin(Menu menu) { menu_ = menu; }

  void add_block(std::vector<Action> block);
  void add_submenu(std::string_view submenu, std::vector<Action> items);

  std::vector<Action> actions;

 private:
  Menu menu_ = {};
};

/// What many actions need.
Need need_product(Session& session);
Need need_check(Session& session);

std::vector<Action> list_actions(Panels& panels);

/// Defined in file_menu.cpp.
void add_file_menu(Menus& menus, Panels& panels);
void write_offsets(Panels& panels);
void write_screws(Panels& panels);
void write_fits(Panels& panels);

/// Defined in assembly_menu.cpp.
void add_assembly_menu(Menus& menus, Panels& panels);

/// Defined in sketch_menu.cpp.
void add_sketch_menu(Menus& menus, Panels& panels);

/// Defined in model_menu.cpp.
void add_model_menu(Menus& menus, Panels& panels);

/// Defined in design_menu.cpp.
void add_design_menu(Menus& menus, Panels& panels);

/// Defined in family_menu.cpp. While a family has the window, `add_family_menu` adds all actions
/// but the settings and the help.
void add_family_openers(Menus& menus, Panels& panels);
void add_family_menu(Menus& menus, Panels& panels);

/// Defined in compare_menu.cpp. While a comparison has the window, `add_compare_menu` adds all
/// actions but the settings and the help. A state is a step's number or a baseline's name.
void add_share_menu(Menus& menus, Panels& panels);

/// Asks for a file, and writes the review for the browser with the open comparison in it.
void share_comparison(Panels& panels);

void add_compare_openers(Menus& menus, Panels& panels);
void add_compare_menu(Menus& menus, Panels& panels);
void compare_with_state(Panels& panels, const std::string& state);

/// Defined in view_menus.cpp.
void add_view_menu(Menus& menus, Panels& panels);
void add_parts_menu(Menus& menus, Panels& panels);
void add_tools_menu(Menus& menus, Panels& panels);

/// Defined in window_menus.cpp. The first adds to the View menu.
void add_panel_actions(Menus& menus, Panels& panels);
void add_settings_menu(Menus& menus, Panels& panels);
void add_help_menu(Menus& menus, Panels& panels);

}  // namespace maquette::ui
