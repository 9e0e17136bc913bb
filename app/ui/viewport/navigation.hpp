// What the mouse does in the 3D view, after the habits of each CAD system.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace maquette::ui {

enum class MousePreset : std::uint8_t { maquette, solidworks, catia, nx, touchpad };
inline constexpr std::array<std::string_view, 5> mouse_preset_names{"Maquette", "SolidWorks",
                                                                    "CATIA", "NX", "Touchpad"};

enum class Gesture : std::uint8_t { none, orbit, pan, zoom, box };

struct MouseState {
  bool left = false;
  bool middle = false;
  bool right = false;
  bool shift = false;
  bool control = false;
};

/// What a drag does. `before` is what it did a moment ago, with no release of all buttons since.
Gesture gesture_of(MousePreset preset, const MouseState& hand, Gesture before);

/// How many steps the view zooms in for a notch of the wheel away from the user; 0 if it pans.
int wheel_zoom_of(MousePreset preset, const MouseState& hand);

/// How to orbit, pan, zoom and select with a box.
std::array<std::string_view, 4> hints_for(MousePreset preset);

}  // namespace maquette::ui
