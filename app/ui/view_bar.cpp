#include "app/ui/view_bar.hpp"

namespace maquette::ui {

std::optional<std::size_t> draw_view_buttons(const Canvas& canvas,
                                             std::span<const ViewButton> buttons) {
  const double right = canvas.corner.x() + canvas.size().x() - em(6);  // The view cube is there.
  ImGui::SetCursorScreenPos(to_imgui(Vec2(canvas.corner + Vec2::Constant(em(0.4F)))));
  ImGui::BeginGroup();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.12F), em(0.12F)});
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.3F), ImGui::GetStyle().FramePadding.y});
  std::optional<std::size_t> clicked;
  for (std::size_t index = 0; index < buttons.size(); ++index) {
    const ViewButton& button = buttons[index];
    if (index > 0 && ImGui::GetItemRectMax().x + width_of(button.label) + em(0.72F) < right) {
      ImGui::SameLine();
    }
    clicked = toggle_button(button.label.c_str(), button.is_on) ? index : clicked;
    tooltip(button.tip);
  }
  ImGui::PopStyleVar(2);
  ImGui::EndGroup();
  return clicked;
}

void draw_view_hint(const Canvas& canvas, std::string_view hint) {
  const Vec2 place(std::max<double>((canvas.size().x() - width_of(hint)) / 2, em(0.4F)),
                   canvas.size().y() - em(1.4F));
  text_at(to_imgui(Vec2((canvas.corner + place).array().round())), hint, packed(theme().faint));
}

}  // namespace maquette::ui
