// The window's colours and spacing.
#pragma once

#include "modeler/base/colour.hpp"

#include <imgui.h>

namespace maquette::ui {

namespace theme {

inline constexpr Colour panel = rgb(0xF7F8FA);
inline constexpr Colour bar = rgb(0xECEFF3);
inline constexpr Colour rule = rgb(0xD3D9E0);
inline constexpr Colour ink = rgb(0x1E2630);
inline constexpr Colour faint = rgb(0x66717F);
inline constexpr Colour accent = rgb(0x1C6FC4);
inline constexpr Colour chosen = rgb(0xCFE2F7);
inline constexpr Colour danger = rgb(0xC4144F);
inline constexpr Colour warning = rgb(0xA86200);
inline constexpr Colour good = rgb(0x11795F);

}  // namespace theme

inline ImVec4 to_imgui(Colour colour) {
  return ImColor(colour.red, colour.green, colour.blue, colour.alpha);
}

/// For draw lists. It fades with the widgets around it.
inline ImU32 packed(Colour colour) {
  return ImGui::GetColorU32(to_imgui(colour));
}

void apply_theme(float scale);

}  // namespace maquette::ui
