#include "app/ui/viewport/view_bar.hpp"
#include "app/ui/widgets/fonts.hpp"

namespace maquette::ui {

std::optional<std::size_t> draw_view_buttons(const Canvas& canvas,
                                             std::span<const ViewButton> buttons) {
  const double right = canvas.corner.x() + canvas.size().x() - em(5.6F);  // The view cube is there.
  ImGui::SetCursorScreenPos(to_imgui(Vec2(canvas.corner + Vec2::Constant(em(0.4F)))));
  ImGui::BeginGroup();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.12F), em(0.12F)});
  // The buttons close up before they take a second line.
  double spare = right - ImGui::GetCursorScreenPos().x;
  for (const ViewButton& button : buttons) {
    spare -= width_of(button.label) + em(0.12F) + 1;
  }
  const float padding = std::clamp(
      static_cast<float>(spare) / static_cast<float>(2 * buttons.size()), em(0.15F), em(0.4F));
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {padding, ImGui::GetStyle().FramePadding.y});
  std::optional<std::size_t> clicked;
  for (std::size_t index = 0; index < buttons.size(); ++index) {
    const ViewButton& button = buttons[index];
    if (index > 0 && ImGui::GetItemRectMax().x + width_of(button.label) + 2 * padding < right) {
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
  const float wrap = static_cast<float>(canvas.size().x()) - em(12);
  const std::string whole(hint);
  Fonts::current().need(whole);
  const Vec2 size = to_vec(ImGui::CalcTextSize(whole.c_str(), nullptr, false, wrap));
  const Vec2 corner = (canvas.corner + Vec2((canvas.size().x() - size.x()) / 2,
                                            canvas.size().y() - size.y() - em(0.5F)))
                          .array()
                          .round();
  const Vec2 padding(em(0.5F), em(0.2F));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(to_imgui(Vec2(corner - padding)), to_imgui(Vec2(corner + size + padding)),
                     packed(theme().panel, 0.85F), em(0.3F));
  list.AddText(nullptr, 0, to_imgui(corner), packed(theme().faint), whole.c_str(), nullptr, wrap);
}

}  // namespace maquette::ui
