#include "app/ui/widgets/icons.hpp"

#include "app/ui/widgets/fonts.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {
namespace {

constexpr float button_margin = 0.35F;  // In text heights.
constexpr float label_gap = 0.3F;

bool has_icon(const IconButton& button) {
  return button.shape != Icon::none && Fonts::current().icons() != nullptr;
}

}  // namespace

void icon_at(const ImVec2& corner, Icon shape, Colour colour) {
  const auto character = static_cast<ImWchar>(shape);
  Fonts::current().need_icon(character);
  const ImFont* font = Fonts::current().icons();
  if (const ImFontGlyph* glyph = font != nullptr ? font->FindGlyphNoFallback(character) : nullptr) {
    const ImVec2 size(glyph->X1 - glyph->X0, glyph->Y1 - glyph->Y0);
    const ImVec2 low(std::round(corner.x + (em(1) - size.x) / 2),
                     std::round(corner.y + (em(1) - size.y) / 2));
    ImGui::GetWindowDrawList()->AddImage(ImGui::GetIO().Fonts->TexID, low,
                                         {low.x + size.x, low.y + size.y}, {glyph->U0, glyph->V0},
                                         {glyph->U1, glyph->V1}, packed(colour));
  }
}

void icon(Icon shape, Colour colour) {
  icon_at(ImGui::GetCursorScreenPos(), shape, colour);
  ImGui::Dummy({em(1), em(1)});
  ImGui::SameLine(0, em(label_gap));
}

float IconButton::width() const {
  const float label_width = std::ceil(width_of(label));
  return 2 * em(button_margin) + (!has_icon(*this) ? label_width
                                  : shows_label    ? em(1) + em(label_gap) + label_width
                                                   : em(1));
}

bool IconButton::draw() const {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::BeginDisabled(!is_enabled);
  ImGui::PushID(static_cast<int>(shape));
  const bool clicked = ImGui::InvisibleButton("##icon", {width(), ImGui::GetFrameHeight()});
  ImGui::PopID();
  if (is_on || ImGui::IsItemHovered()) {
    ImGui::GetWindowDrawList()->AddRectFilled(
        corner, ImGui::GetItemRectMax(),
        packed(is_on || ImGui::IsItemActive() ? theme().chosen : theme().hovered),
        ImGui::GetStyle().FrameRounding);
  }

  ImVec2 at(corner.x + em(button_margin), corner.y + ImGui::GetStyle().FramePadding.y);
  if (has_icon(*this)) {
    icon_at(at, shape, is_on ? theme().accent : theme().icon);
    at.x += em(1) + em(label_gap);
  }
  if (shows_label || !has_icon(*this)) {
    text_at(at, label, packed(theme().ink));
  }
  ImGui::EndDisabled();
  return clicked;
}

bool icon_button(Icon shape, std::string_view label) {
  const bool clicked = IconButton{shape, label}.draw();
  tooltip(label);
  return clicked;
}

}  // namespace maquette::ui
