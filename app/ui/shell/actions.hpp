// What the menus and the palette offer and the keys do, from one list.
#pragma once

#include "app/ui/shell/ids.hpp"
#include "app/ui/widgets/input.hpp"

#include <functional>
#include <span>
#include <string>

namespace maquette::ui {

/// What an action needs before it can run.
struct Need {
  Need(bool met = false, const char* otherwise = "") : is_met(met), why_not(otherwise) {}
  operator bool() const { return is_met; }

  /// This need, and once it is met the next one.
  Need and_then(const Need& next) const { return is_met ? next : *this; }

  bool is_met;
  const char* why_not;  ///< What to tell a user who tries too early. An action with a key has one.
};

struct Action {
  std::string label;
  Chord chord;  ///< Its key is 0 for none.
  Need enabled;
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

/// Whether the menu's actions are about the work that is done in this workspace.
bool belongs_to(Menu menu, Workspace workspace);

/// Draws the menus of a workspace. Call inside a menu bar.
void draw_menus(std::span<const Action> actions, Workspace workspace);

/// The items of one menu, inside a popup.
void draw_menu_items(std::span<const Action> actions, Menu menu);

/// Runs the first enabled action with that chord. If all are disabled, it returns why the one that
/// the user is likely to mean cannot run. Otherwise it returns an empty text.
std::string press(std::span<const Action> actions, Chord chord, Workspace workspace);

}  // namespace maquette::ui
