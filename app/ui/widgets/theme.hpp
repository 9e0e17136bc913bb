// The window's colours and spacing. Colours that carry a meaning differ in lightness too, and come
// with a shape or a word.
#pragma once

#include "modeler/base/colour.hpp"

#include <imgui.h>

namespace maquette::ui {

struct Theme {
  Colour panel, bar, field, rule, hovered, chosen;
  Colour ink, icon, faint, accent, on_accent, danger, warning, good;
  Colour sky, ground;  ///< The background behind the parts.
};

/// The theme that was applied to the current ImGui context.
const Theme& theme();

void apply_theme(bool dark, float scale);

inline ImVec4 to_imgui(Colour colour) {
  return ImColor(colour.red, colour.green, colour.blue, colour.alpha);
}

/// A colour for draw lists. It fades with the widgets around it.
inline ImU32 packed(Colour colour, float opacity = 1) {
  ImVec4 channels = to_imgui(colour);
  channels.w *= opacity;
  return ImGui::GetColorU32(channels);
}

}  // namespace maquette::ui
