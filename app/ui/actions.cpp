#include "app/ui/actions.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <algorithm>

namespace maquette::ui {
namespace {

std::string key_name(int key) {
  if (key >= GLFW_KEY_F1 && key <= GLFW_KEY_F12) {
    return 'F' + std::to_string(key - GLFW_KEY_F1 + 1);
  }
  switch (key) {
    case 0:
      return "";
    case GLFW_KEY_ESCAPE:
      return "Esc";
    case GLFW_KEY_UP:
      return "Up";
    case GLFW_KEY_DOWN:
      return "Down";
    default:
      return {static_cast<char>(key)};
  }
}

std::string name_of(Chord chord) {
  return std::string((chord.modifiers & GLFW_MOD_CONTROL) != 0 ? "Ctrl+" : "") +
         ((chord.modifiers & GLFW_MOD_SHIFT) != 0 ? "Shift+" : "") + key_name(chord.key);
}

}  // namespace

void draw_menus(std::span<const Action> actions) {
  while (!actions.empty()) {
    const std::string_view menu = actions.front().menu;
    const std::span<const Action> items(
        actions.begin(),
        std::ranges::find_if(actions, [&](const Action& other) { return other.menu != menu; }));
    if (ImGui::BeginMenu(items.front().menu)) {
      for (const Action& item : items) {
        if (ImGui::MenuItem(item.label.c_str(), name_of(item.chord).c_str(), item.ticked,
                            item.enabled)) {
          item.run();
        }
      }
      ImGui::EndMenu();
    }
    actions = actions.subspan(items.size());
  }
}

void press(std::span<const Action> actions, Chord chord) {
  const auto action = std::ranges::find_if(
      actions, [&](const Action& one) { return one.enabled && one.chord == chord; });
  if (action != actions.end()) {
    action->run();
  }
}

}  // namespace maquette::ui
