#include "app/ui/help/keys_dialog.hpp"

#include "app/ui/shell/action_guide.hpp"
#include "app/ui/widgets/widgets.hpp"

#include <utility>

namespace maquette::ui {
namespace {

void key_line(std::string_view key, std::string_view effect) {
  const float start = ImGui::GetCursorPosX();
  text(key, theme().accent);
  ImGui::SameLine();
  ImGui::SetCursorPosX(std::max(start + em(6), ImGui::GetCursorPosX()));
  clipped_text(effect);
}

void list_keys(std::span<const Action> actions, std::initializer_list<Menu> menus) {
  ImGui::TableNextColumn();
  for (const Menu menu : menus) {
    bool has_heading = false;
    for (const Action& action : actions) {
      if (action.menu != menu || action.chord.key == 0) {
        continue;
      }
      if (!std::exchange(has_heading, true)) {
        section(name_of(menu));
      }
      key_line(name_of(action.chord), action.label);
    }
  }
}

}  // namespace

void KeysDialog::draw(std::span<const Action> actions, MousePreset mouse) {
  constexpr const char* title = "Keys and mouse";
  if (std::exchange(must_open_, false)) {
    ImGui::OpenPopup(title);
  }
  if (!begin_dialog(title, {em(62), em(42)})) {
    return;
  }

  const std::array<std::string_view, 4> hints = hints_for(mouse);
  wrapped_text(
      fmt::format("Orbit: {}. Pan: {}. Zoom: {}. Select with a box: {}. Edit › Settings has the "
                  "mouse of other systems.",
                  hints[0], hints[1], hints[2], hints[3]));
  ImGui::BeginChild("keys", {0, -ImGui::GetFrameHeightWithSpacing()});
  if (ImGui::BeginTable("columns", 3)) {
    using enum Menu;
    list_keys(actions, {review, tools, parts, assembly});
    list_keys(actions, {view, file, edit, settings, help});
    list_keys(actions, {model, sketch, design});
    ImGui::EndTable();
  }
  ImGui::EndChild();
  if (accent_button("Close") || is_pressed(ImGuiKey_Escape)) {
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

}  // namespace maquette::ui
