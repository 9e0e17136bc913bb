// What the menus and the palette offer and the keys do, from one list.
#pragma once

#include "app/ui/shell/ids.hpp"
#include "app/ui/widgets/input.hpp"

#include <functional>
#include <span>
#include <string>

namespace maquette::ui {

struct Action {
  std::string label;
  Chord chord;  ///< Its key is 0 for none.
  bool enabled;
  std::function<void()> run;
  bool ticked = false;
  ActionId id = ActionId::none;

  Menu menu = {};
  std::string_view submenu = {};
  bool starts_block = false;  ///< Whether a separator stands above the action.
};

/// A chord's name, such as "Ctrl+Shift+F". Empty for no key.
std::string name_of(Chord chord);
const char* name_of(Menu menu);

/// The action with this id, or null if it is not offered now.
const Action* find_action(std::span<const Action> actions, ActionId id);

/// Draws the menus in the order of their actions, which must stand together by menu. Call inside a
/// menu bar.
void draw_menus(std::span<const Action> actions);

/// The items of one menu, inside a popup.
void draw_menu_items(std::span<const Action> actions, Menu menu);

/// Runs the first enabled action with that chord, if any.
void press(std::span<const Action> actions, Chord chord);

}  // namespace maquette::ui
