// What the mouse does in the 3D view, after the habits of each CAD system.
#pragma once

#include "render/camera.hpp"

#include <array>
#include <chrono>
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

/// The buttons and keys that are down, and the wheel's turn, in this frame.
MouseState hand_now();
Vec2 wheel_notches();

/// Moves the camera as this frame's turn of the wheel asks. `anchor` is the point under the mouse.
void turn_wheel(render::Camera& camera, MousePreset preset, const Vec3& anchor, render::Size size);

/// Orbits, pans or zooms by the mouse's motion. `pivot` is the point at which the drag began.
void move_camera(render::Camera& camera, Gesture gesture, const Vec2& pixels, const Vec3& pivot,
                 render::Size size);

/// Takes the camera smoothly to where it has been put.
class CameraGlide {
 public:
  void begin(const render::Camera& from);
  bool is_under_way() const { return from_.has_value(); }

  /// Where the camera is now. Call it once a frame.
  render::Camera towards(const render::Camera& goal);

 private:
  std::optional<render::Camera> from_;
  std::chrono::steady_clock::time_point start_;
};

/// How to orbit, pan, zoom and select with a box.
std::array<std::string_view, 4> hints_for(MousePreset preset);

}  // namespace maquette::ui
