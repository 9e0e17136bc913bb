#include "app/ui/shell/actions.hpp"

#include "app/ui/widgets/widgets.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>
#include <map>
#include <utility>

namespace maquette::ui {
namespace {

std::string key_name(int key) {
  const std::map<int, const char*> names{{0, ""},
                                         {GLFW_KEY_ESCAPE, "Esc"},
                                         {GLFW_KEY_UP, "Up"},
                                         {GLFW_KEY_DOWN, "Down"},
                                         {GLFW_KEY_LEFT, "Left"},
                                         {GLFW_KEY_RIGHT, "Right"},
                                         {GLFW_KEY_ENTER, "Enter"},
                                         {GLFW_KEY_SPACE, "Space"},
                                         {GLFW_KEY_DELETE, "Del"},
                                         {GLFW_KEY_BACKSPACE, "Backspace"}};
  if (key >= GLFW_KEY_F1 && key <= GLFW_KEY_F12) {
    return 'F' + std::to_string(key - GLFW_KEY_F1 + 1);
  }
  return names.contains(key) ? names.at(key) : std::string{static_cast<char>(key)};
}

// A label may be a file's name, so ImGui gets blanks of its width, and the text is drawn over them.
void draw_item(const Action& action, int id) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const std::string blanks(static_cast<std::size_t>(width_of(action.label) / width_of(" ")) + 3,
                           ' ');
  ImGui::PushID(id);
  const bool chosen =
      ImGui::MenuItem(blanks.c_str(), name_of(action.chord).c_str(), action.ticked, action.enabled);
  ImGui::PopID();
  if (!action.enabled && *action.enabled.why_not != 0) {
    tooltip(action.enabled.why_not);
  }
  text_at(corner, action.label,
          packed(theme().ink, action.enabled ? 1 : ImGui::GetStyle().DisabledAlpha));
  if (chosen) {
    action.run();
  }
}

}  // namespace

std::string name_of(Chord chord) {
  return std::string((chord.modifiers & GLFW_MOD_CONTROL) != 0 ? "Ctrl+" : "") +
         ((chord.modifiers & GLFW_MOD_SHIFT) != 0 ? "Shift+" : "") + key_name(chord.key);
}

const char* name_of(Menu menu) {
  constexpr std::array names{"File",  "Edit",   "View",   "Parts", "Assembly", "Sketch",
                             "Model", "Design", "Review", "Tools", "Settings", "Help"};
  return names.at(static_cast<std::size_t>(menu));
}

const Action* find_action(std::span<const Action> actions, ActionId id) {
  const auto found = std::ranges::find(actions, id, &Action::id);
  return found == actions.end() ? nullptr : &*found;
}

void draw_menu_items(std::span<const Action> actions, Menu menu) {
  std::string_view submenu;
  bool is_open = false;
  for (int index = 0; index < std::ssize(actions); ++index) {
    const Action& action = actions[index];
    if (action.menu != menu) {
      continue;
    }
    if (is_open && action.submenu != submenu) {
      ImGui::EndMenu();
      is_open = false;
    }
    if (action.starts_block) {
      ImGui::Separator();
    }
    if (std::exchange(submenu, action.submenu) != action.submenu && !submenu.empty()) {
      is_open = ImGui::BeginMenu(std::string(submenu).c_str());
    }
    if (is_open || submenu.empty()) {
      draw_item(action, index);
    }
  }
  if (is_open) {
    ImGui::EndMenu();
  }
}

bool belongs_to(Menu menu, Workspace workspace) {
  switch (menu) {
    case Menu::sketch:
    case Menu::model:
      return workspace == Workspace::part;
    case Menu::design:
      return workspace == Workspace::design;
    case Menu::assembly:
      return workspace != Workspace::part;
    case Menu::review:
    case Menu::tools:
      return workspace == Workspace::review;
    default:
      return true;
  }
}

void draw_menus(std::span<const Action> actions, Workspace workspace) {
  const auto begin = [&](Menu menu) {
    return std::ranges::count(actions, menu, &Action::menu) > 0 && belongs_to(menu, workspace) &&
           ImGui::BeginMenu(name_of(menu));
  };
  using enum Menu;
  for (const Menu menu : {file, edit, view, assembly, sketch, model, design, review, tools, help}) {
    if (!begin(menu)) {
      continue;
    }
    draw_menu_items(actions, menu);
    if (menu == edit || menu == view) {
      const Menu inner = menu == edit ? settings : parts;
      ImGui::Separator();
      if (begin(inner)) {
        draw_menu_items(actions, inner);
        ImGui::EndMenu();
      }
    }
    ImGui::EndMenu();
  }
}

std::string press(std::span<const Action> actions, Chord chord, Workspace workspace) {
  const Action* meant = nullptr;
  for (const Action& action : actions) {
    if (action.chord != chord || chord.key == 0) {
      continue;
    }
    if (action.enabled) {
      action.run();
      return {};
    }
    if (meant == nullptr ||
        (!belongs_to(meant->menu, workspace) && belongs_to(action.menu, workspace))) {
      meant = &action;
    }
  }
  // Esc is pressed to be sure that nothing goes on.
  return meant == nullptr || chord.key == GLFW_KEY_ESCAPE
             ? ""
             : fmt::format("{} ({}): {}", meant->label, name_of(chord), meant->enabled.why_not);
}

}  // namespace maquette::ui
