#include "app/ui/widgets.hpp"

#include "app/ui/fonts.hpp"

#include <imgui_internal.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <cmath>

namespace maquette::ui {
namespace {

float width_of(std::string_view content) {
  return content.empty() ? 0 : ImGui::CalcTextSize(content.begin(), content.end()).x;
}

std::string on_one_line(std::string_view content) {
  std::string line(content);
  std::ranges::replace_if(line, [](char letter) { return letter >= 0 && letter < ' '; }, ' ');
  return line;
}

}  // namespace

float em(float count) {
  return std::round(count * ImGui::GetFontSize());
}

void text(std::string_view content, Colour colour) {
  Fonts::current().need(content);
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(colour));
  ImGui::TextUnformatted(on_one_line(content).c_str());
  ImGui::PopStyleColor();
}

void wrapped_text(std::string_view content, Colour colour) {
  ImGui::PushTextWrapPos();
  text(content, colour);
  ImGui::PopTextWrapPos();
}

void strong_text(std::string_view content, Colour colour) {
  ImGui::PushFont(Fonts::current().strong());
  text(content, colour);
  ImGui::PopFont();
}

void fitted_text(std::string_view content, Colour colour, float room) {
  room = room > 0 ? room : ImGui::GetContentRegionAvail().x;
  if (width_of(content) <= room) {
    text(content, colour);
    return;
  }

  constexpr std::size_t longest = 600;
  std::string_view tail = content.substr(content.size() - std::min(content.size(), longest));
  while (!tail.empty() &&
         ((tail.front() & 0xC0) == 0x80 || width_of(tail) > room - width_of("…"))) {
    tail.remove_prefix(1);
  }
  text(std::string("…").append(tail), colour);
  tooltip(content);
}

void tooltip(std::string_view content) {
  if (ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled)) {
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(em(30));
    text(content);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
  }
}

void dot(Colour colour) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::GetWindowDrawList()->AddCircleFilled({corner.x + em(0.3F), corner.y + em(1) / 2},
                                              em(0.27F), packed(colour));
  ImGui::Dummy({em(0.9F), em(1)});
  ImGui::SameLine(0, 0);
}

bool begin_row(int id, bool chosen) {
  ImGui::PushID(id);
  ImGui::PushStyleColor(
      ImGuiCol_HeaderHovered,
      ImGui::GetStyleColorVec4(chosen ? ImGuiCol_Header : ImGuiCol_HeaderHovered));
  const bool clicked = ImGui::Selectable("", chosen,
                                         ImGuiSelectableFlags_SpanAllColumns |
                                             ImGuiSelectableFlags_AllowItemOverlap |
                                             ImGuiSelectableFlags_DontClosePopups);
  ImGui::PopStyleColor();
  ImGui::PopID();
  ImGui::SameLine(0, 0);
  return clicked;
}

void reveal_row(std::size_t row, float row_height, float top, float hidden_above) {
  const float y = top + static_cast<float>(row) * row_height;
  const float lowest = y + 1.3F * row_height - ImGui::GetWindowHeight();
  ImGui::SetScrollY(std::min(std::max(ImGui::GetScrollY(), lowest), y - hidden_above));
}

void header_row() {
  ImGui::TableNextRow(ImGuiTableRowFlags_Headers);
  for (int column = 0; column < ImGui::TableGetColumnCount(); ++column) {
    ImGui::TableNextColumn();
    text(ImGui::TableGetColumnName(column), theme::faint);
  }
}

bool begin_dialog(const char* title, const ImVec2& size) {
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize(size);
  const bool is_open =
      ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
  if (is_open) {
    ImGui::GetCurrentContext()->DimBgRatio = 1;  // Fading in would need frames while idle.
  }
  return is_open;
}

bool text_field(const char* id, std::string& content, float width, const char* hint) {
  Fonts::current().need(content);
  ImGui::SetNextItemWidth(width);
  return ImGui::InputTextWithHint(
      id, hint, &content, ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
}

bool accent_button(const char* label) {
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(rgb(0xFFFFFF)));
  ImGui::PushStyleColor(ImGuiCol_Button, to_imgui(theme::accent));
  ImGui::PushStyleColor(ImGuiCol_Border, to_imgui(theme::accent));
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, to_imgui(rgb(0x2F82D8)));
  ImGui::PushStyleColor(ImGuiCol_ButtonActive, to_imgui(rgb(0x165A9F)));
  const bool pressed = ImGui::Button(label);
  ImGui::PopStyleColor(5);
  return pressed;
}

void centred_note(std::string_view title, std::string_view detail, Colour colour) {
  const auto centre = [](std::string_view line) {
    ImGui::SetCursorPosX(
        ImGui::GetCursorPosX() +
        std::max(0.0F, std::round((ImGui::GetContentRegionAvail().x - width_of(line)) / 2)));
  };
  ImGui::Dummy({0, std::max(0.0F, std::round(ImGui::GetContentRegionAvail().y / 2) - em(2.2F))});
  ImGui::PushFont(Fonts::current().strong());
  centre(title);
  text(title, colour);
  ImGui::PopFont();
  centre(detail);
  wrapped_text(detail, theme::faint);
}

}  // namespace maquette::ui
