// What the menus offer and the keys do, from one list.
#pragma once

#include "app/ui/input.hpp"

#include <functional>
#include <span>
#include <string>

namespace maquette::ui {

struct Action {
  const char* menu;
  std::string label;
  Chord chord;  ///< Its key is 0 for none.
  bool enabled;
  std::function<void()> run;
  bool ticked = false;
};

/// Menus appear in the order of their first actions. Call inside a menu bar.
void draw_menus(std::span<const Action> actions);

/// Runs the enabled action with that chord, if any.
void press(std::span<const Action> actions, Chord chord);

}  // namespace maquette::ui
