#include "app/ui/widgets/theme.hpp"

#include <initializer_list>

namespace maquette::ui {
namespace {

constexpr Theme light{.panel = rgb(0xF7F8FA),
                      .bar = rgb(0xECEFF3),
                      .field = rgb(0xFFFFFF),
                      .rule = rgb(0xD3D9E0),
                      .hovered = rgb(0xE4EDF8),
                      .chosen = rgb(0xCFE2F7),
                      .ink = rgb(0x1E2630),
                      .icon = rgb(0x44505F),
                      .faint = rgb(0x5F6A78),
                      .accent = rgb(0x1C6FC4),
                      .on_accent = rgb(0xFFFFFF),
                      .danger = rgb(0xC4144F),
                      .warning = rgb(0xA06000),
                      .good = rgb(0x00796B),
                      .sky = rgb(0xDCE3EB),
                      .ground = rgb(0xF8F9FB)};

constexpr Theme dark{.panel = rgb(0x20252C),
                     .bar = rgb(0x181C22),
                     .field = rgb(0x2B323B),
                     .rule = rgb(0x3C4550),
                     .hovered = rgb(0x303C4C),
                     .chosen = rgb(0x29496E),
                     .ink = rgb(0xE4E8ED),
                     .icon = rgb(0xC3CBD5),
                     .faint = rgb(0x9CA7B4),
                     .accent = rgb(0x62AAF2),
                     .on_accent = rgb(0x10161D),
                     .danger = rgb(0xFF7096),
                     .warning = rgb(0xF0BE5A),
                     .good = rgb(0x5CD0BC),
                     .sky = rgb(0x2A313B),
                     .ground = rgb(0x454F5C)};

}  // namespace

const Theme& theme() {
  return ImGui::GetStyle().Colors[ImGuiCol_WindowBg].x < 0.5F ? dark : light;
}

void apply_theme(bool is_dark, float scale) {
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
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

  const Theme& colours = is_dark ? dark : light;
  const auto paint = [&](Colour colour, std::initializer_list<ImGuiCol> roles, float opacity = 1) {
    for (const ImGuiCol role : roles) {
      style.Colors[role] = to_imgui(colour);
      style.Colors[role].w = opacity;
    }
  };
  paint(colours.ink, {ImGuiCol_Text});
  paint(colours.faint,
        {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabHovered, ImGuiCol_ScrollbarGrabActive});
  paint(colours.faint, {ImGuiCol_ScrollbarGrab}, 0.4F);
  paint(colours.panel, {ImGuiCol_WindowBg, ImGuiCol_TableHeaderBg});
  paint(colours.bar, {ImGuiCol_MenuBarBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive});
  paint(is_dark ? colours.panel : colours.field, {ImGuiCol_PopupBg});
  paint(colours.field,
        {ImGuiCol_FrameBg, ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_Button});
  paint(colours.rule, {ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderStrong,
                       ImGuiCol_TableBorderLight});
  paint(colours.hovered, {ImGuiCol_HeaderHovered, ImGuiCol_ButtonHovered, ImGuiCol_TabHovered});
  paint(colours.chosen, {ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive,
                         ImGuiCol_TabActive, ImGuiCol_TextSelectedBg});
  paint(colours.accent, {ImGuiCol_CheckMark, ImGuiCol_SeparatorHovered, ImGuiCol_SeparatorActive});
  paint(colours.accent, {ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, 0.35F);
  paint({}, {ImGuiCol_Tab, ImGuiCol_ScrollbarBg, ImGuiCol_TableRowBg}, 0);
  paint(colours.ink, {ImGuiCol_TableRowBgAlt}, 0.03F);
  paint(light.ink, {ImGuiCol_ModalWindowDimBg}, 0.3F);
}

}  // namespace maquette::ui
