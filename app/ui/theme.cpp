#include "app/ui/theme.hpp"

#include <initializer_list>

namespace maquette::ui {

void apply_theme(float scale) {
  ImGuiStyle& style = ImGui::GetStyle();
  ImGui::StyleColorsLight(&style);
  style.WindowPadding = {10, 8};
  style.FramePadding = {8, 4};
  style.CellPadding = {8, 3};
  style.ItemSpacing = {8, 6};
  style.ScrollbarSize = 12;
  style.FrameRounding = style.TabRounding = style.PopupRounding = style.GrabRounding = 4;
  style.WindowRounding = 6;
  style.FrameBorderSize = 1;
  style.DisabledAlpha = 0.45F;
  style.ScaleAllSizes(scale);

  const auto paint = [&](Colour colour, std::initializer_list<ImGuiCol> roles) {
    for (const ImGuiCol role : roles) {
      style.Colors[role] = to_imgui(colour);
    }
  };
  paint(theme::ink, {ImGuiCol_Text});
  paint(theme::faint, {ImGuiCol_TextDisabled});
  paint(theme::panel, {ImGuiCol_WindowBg, ImGuiCol_TableHeaderBg});
  paint(theme::bar, {ImGuiCol_MenuBarBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive});
  paint(rgb(0xFFFFFF), {ImGuiCol_PopupBg, ImGuiCol_FrameBg, ImGuiCol_FrameBgHovered,
                        ImGuiCol_FrameBgActive, ImGuiCol_Button});
  paint(theme::rule, {ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderStrong,
                      ImGuiCol_TableBorderLight});
  paint(rgb(0xC0C8D2), {ImGuiCol_ScrollbarGrab});
  paint(rgb(0xE4EDF8), {ImGuiCol_HeaderHovered, ImGuiCol_ButtonHovered, ImGuiCol_TabHovered});
  paint(theme::chosen, {ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive,
                        ImGuiCol_TabActive, ImGuiCol_TextSelectedBg});
  paint(theme::accent, {ImGuiCol_CheckMark, ImGuiCol_PlotHistogram, ImGuiCol_SeparatorHovered,
                        ImGuiCol_SeparatorActive});
  paint({}, {ImGuiCol_Tab, ImGuiCol_ScrollbarBg, ImGuiCol_TableRowBg});
  paint({0x1E, 0x26, 0x30, 8}, {ImGuiCol_TableRowBgAlt});
  paint({0x1E, 0x26, 0x30, 70}, {ImGuiCol_ModalWindowDimBg});
}

}  // namespace maquette::ui
