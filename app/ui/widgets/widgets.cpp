#include "app/ui/widgets/widgets.hpp"

#include "app/ui/widgets/fonts.hpp"
#include "app/ui/widgets/imgui_versions.hpp"

#include <imgui_internal.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace maquette::ui {

bool begin_row(int id, bool chosen, float height) {
  ImGui::PushID(id);
  ImGui::PushStyleColor(
      ImGuiCol_HeaderHovered,
      ImGui::GetStyleColorVec4(chosen ? ImGuiCol_Header : ImGuiCol_HeaderHovered));
  const bool clicked = ImGui::Selectable("##row", chosen,
                                         ImGuiSelectableFlags_SpanAllColumns |
                                             ImGuiSelectableFlags_AllowItemOverlap |
                                             ImGuiSelectableFlags_DontClosePopups,
                                         {0, height});
  ImGui::PopStyleColor();
  ImGui::PopID();
  ImGui::SameLine(0, 0);
  return clicked;
}

void for_visible_rows(std::size_t count, float height, const std::function<void(int)>& draw) {
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(count), height);
  while (clipper.Step()) {
    for (int place = clipper.DisplayStart; place < clipper.DisplayEnd; ++place) {
      draw(place);
    }
  }
}

void reveal_row(std::size_t row, float row_height, float top, float hidden_above) {
  const float y = top + static_cast<float>(row) * row_height;
  const float lowest = y + 1.3F * row_height - ImGui::GetWindowHeight();
  ImGui::SetScrollY(std::min(std::max(ImGui::GetScrollY(), lowest), y - hidden_above));
}

bool begin_table(const char* id, std::initializer_list<Column> columns, ImGuiTableFlags more) {
  constexpr ImGuiTableFlags flags = ImGuiTableFlags_ScrollY | ImGuiTableFlags_RowBg |
                                    ImGuiTableFlags_PadOuterX | ImGuiTableFlags_BordersOuterH;
  if (!ImGui::BeginTable(id, static_cast<int>(columns.size()), flags | more)) {
    return false;
  }
  ImGui::TableSetupScrollFreeze(0, 1);
  for (const Column& column : columns) {
    const int sorting = column.sorts_at_first ? ImGuiTableColumnFlags_DefaultSort |
                                                    ImGuiTableColumnFlags_PreferSortDescending
                                              : 0;
    ImGui::TableSetupColumn(column.name,
                            sorting | (column.is_hidden ? ImGuiTableColumnFlags_Disabled : 0) |
                                (column.width > 0 ? ImGuiTableColumnFlags_WidthFixed
                                                  : ImGuiTableColumnFlags_WidthStretch),
                            column.width > 0 ? em(column.width) : 1);
  }
  return true;
}

void cell(std::string_view content, Colour colour) {
  if (ImGui::TableNextColumn()) {
    clipped_text(content, colour);
  }
}

float table_row_height() {
  return ImGui::GetTextLineHeight() + 2 * ImGui::GetStyle().CellPadding.y;
}

float third_of_line() {
  return std::floor((ImGui::GetContentRegionAvail().x - 2 * ImGui::GetStyle().ItemSpacing.x) / 3);
}

void go_on_in_line(float width) {
  ImGui::SameLine(0, em(0.8F));
  if (ImGui::GetContentRegionAvail().x < width) {
    ImGui::NewLine();
  }
}

void header_row() {
  ImGui::TableNextRow(ImGuiTableRowFlags_Headers);
  for (int column = 0; column < ImGui::TableGetColumnCount(); ++column) {
    ImGui::TableNextColumn();
    text(ImGui::TableGetColumnName(column), theme().faint);
  }
}

bool button_in_line(const std::string& label) {
  go_on_in_line(width_of(label) + 2 * ImGui::GetStyle().FramePadding.x);
  return ImGui::Button(label.c_str());
}

bool begin_dialog(const char* title, const ImVec2& size) {
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  const ImVec2 room = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowSize({std::min(size.x, room.x), std::min(size.y, room.y)});
  const bool is_open =
      ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
  if (is_open) {
    ImGui::GetCurrentContext()->DimBgRatio = 1;  // Fading in would need frames while idle.
  }
  return is_open;
}

void close_menus() {
  ImGui::ClosePopupsExceptModals();
}

void end_typing() {
  ImGui::ClearActiveID();
}

bool is_pressed(ImGuiKey key) {
  const bool repeats = key == ImGuiKey_UpArrow || key == ImGuiKey_DownArrow;
  return !ImGui::IsWindowAppearing() && is_key_pressed(key, repeats);
}

bool is_link_clicked() {
  if (ImGui::IsItemHovered()) {
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  }
  return ImGui::IsItemClicked();
}

bool text_field(const char* id, std::string& content, float width, const char* hint) {
  Fonts::current().need(content);
  ImGui::SetNextItemWidth(width);
  return edit_text(id, hint, content,
                   ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
}

bool accent_button(const char* label, float width) {
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(theme().on_accent));
  ImGui::PushStyleColor(ImGuiCol_Button, to_imgui(theme().accent));
  ImGui::PushStyleColor(ImGuiCol_Border, to_imgui(theme().accent));
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, packed(theme().accent, 0.85F));
  ImGui::PushStyleColor(ImGuiCol_ButtonActive, packed(theme().accent, 0.7F));
  const bool pressed = ImGui::Button(label, {width, 0});
  ImGui::PopStyleColor(5);
  return pressed;
}

bool toggle_button(const char* label, bool is_on, float width) {
  ImGui::PushStyleColor(ImGuiCol_Button,
                        ImGui::GetStyleColorVec4(is_on ? ImGuiCol_ButtonActive : ImGuiCol_Button));
  ImGui::PushStyleColor(
      ImGuiCol_ButtonHovered,
      ImGui::GetStyleColorVec4(is_on ? ImGuiCol_ButtonActive : ImGuiCol_ButtonHovered));
  ImGui::PushStyleColor(ImGuiCol_Border, to_imgui(is_on ? theme().accent : theme().rule));
  const bool pressed = ImGui::Button(label, {width, 0});
  ImGui::PopStyleColor(3);
  return pressed;
}

std::optional<int> segments(std::span<const std::string_view> labels, int chosen,
                            std::optional<Widget> id) {
  const float gap = em(0.2F);
  float spare = ImGui::GetContentRegionAvail().x + gap;
  for (const std::string_view label : labels) {
    spare -= width_of(label) + gap;
  }

  std::optional<int> clicked;
  ImGui::PushID("segments");
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
  for (int index = 0; index < std::ssize(labels); ++index) {
    if (index > 0) {
      ImGui::SameLine(0, gap);
    }
    const float width =
        width_of(labels[index]) + std::floor(spare / static_cast<float>(labels.size()));
    if (toggle_button(std::string(labels[index]).c_str(), index == chosen,
                      std::max(width, em(1)))) {
      clicked = index;
    }
    if (id) {
      mark_widget(*id, index);
    }
  }
  ImGui::PopStyleVar();
  ImGui::PopID();
  return clicked;
}

bool begin_choice(const char* id, std::string_view shown, float width) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 padding = ImGui::GetStyle().FramePadding;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  ImGui::SetNextItemWidth(width);
  const bool is_open =
      ImGui::BeginCombo(id, nullptr, ImGuiComboFlags_HeightLarge | ImGuiComboFlags_NoArrowButton);
  const auto at = [&](float x, float y) {
    return ImVec2(corner.x + width + x * em(1), corner.y + padding.y + y * em(1));
  };
  const std::array chevron{at(-0.95F, 0.4F), at(-0.73F, 0.62F), at(-0.51F, 0.4F)};
  list.AddPolyline(chevron.data(), 3, packed(theme().faint), 0, em(1) / 11);

  Fonts::current().need(shown);
  const ImVec4 room(corner.x, corner.y, corner.x + width - em(1.05F),
                    corner.y + ImGui::GetFrameHeight());
  list.AddText(nullptr, 0, {corner.x + padding.x, corner.y + padding.y}, packed(theme().ink),
               shown.begin(), shown.end(), 0, &room);
  return is_open;
}

bool choice_row(int id, std::string_view content, bool chosen) {
  const bool clicked = begin_row(id, chosen);
  mark_widget(Widget::choice, id);
  text(content);
  if (clicked) {
    ImGui::CloseCurrentPopup();
  }
  return clicked;
}

}  // namespace maquette::ui
