#include "app/ui/viewport/navigation.hpp"

#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {
namespace {

using enum Gesture;

Gesture with_middle_button(MousePreset preset, const MouseState& hand, Gesture before) {
  switch (preset) {
    case MousePreset::solidworks:
      return hand.control ? pan : hand.shift ? zoom : orbit;
    case MousePreset::catia:
      return hand.left || hand.right                             ? orbit
             : hand.control || before == orbit || before == zoom ? zoom
                                                                 : pan;
    case MousePreset::nx:
      return hand.right || hand.shift ? pan : hand.left || hand.control ? zoom : orbit;
    default:
      return hand.shift || hand.control ? pan : orbit;
  }
}

}  // namespace

Gesture gesture_of(MousePreset preset, const MouseState& hand, Gesture before) {
  if (hand.middle) {
    return with_middle_button(preset, hand, before);
  }
  if (preset != MousePreset::maquette && preset != MousePreset::touchpad) {
    return hand.left && (before == none || before == box) ? box : none;
  }
  if (hand.left) {
    return before == box || (before == none && (hand.shift || hand.control)) ? box : orbit;
  }
  return hand.right ? pan : none;
}

int wheel_zoom_of(MousePreset preset, const MouseState& hand) {
  if (preset == MousePreset::touchpad) {
    return hand.control ? 1 : 0;
  }
  return preset == MousePreset::solidworks || preset == MousePreset::nx ? -1 : 1;
}

std::array<std::string_view, 4> hints_for(MousePreset preset) {
  constexpr std::array<std::array<std::string_view, 4>, 5> hints{
      {{"Drag", "Right-drag", "Wheel", "Shift and drag"},
       {"Middle-drag", "Ctrl and middle-drag", "Wheel, or Shift and middle-drag", "Drag"},
       {"Middle and left or right", "Middle-drag", "Middle, click left, then drag", "Drag"},
       {"Middle-drag", "Middle and right, or Shift", "Wheel, or middle and left", "Drag"},
       {"Drag", "Two fingers", "Ctrl and two fingers", "Shift and drag"}}};
  return hints.at(static_cast<std::size_t>(preset));
}

MouseState hand_now() {
  const ImGuiIO& io = ImGui::GetIO();
  return {io.MouseDown[ImGuiMouseButton_Left], io.MouseDown[ImGuiMouseButton_Middle],
          io.MouseDown[ImGuiMouseButton_Right], io.KeyShift, io.KeyCtrl};
}

Vec2 wheel_notches() {
  return {ImGui::GetIO().MouseWheelH, ImGui::GetIO().MouseWheel};
}

void turn_wheel(render::Camera& camera, MousePreset preset, const Vec3& anchor, render::Size size) {
  constexpr double zoom_per_notch = 1.2;
  if (const int steps = wheel_zoom_of(preset, hand_now())) {
    camera.zoom(std::pow(zoom_per_notch, steps * wheel_notches().y()), anchor);
  } else {
    camera.pan(wheel_notches() * em(2), anchor, size);
  }
}

void move_camera(render::Camera& camera, Gesture gesture, const Vec2& pixels, const Vec3& pivot,
                 render::Size size) {
  constexpr double zoom_per_pixel = 1.008;
  if (gesture == Gesture::orbit) {
    camera.orbit(pixels * 17 / em(1), pivot);
  } else if (gesture == Gesture::pan) {
    camera.pan(pixels, pivot, size);
  } else if (gesture == Gesture::zoom) {
    camera.zoom(std::pow(zoom_per_pixel, -pixels.y()), pivot);
  }
}

void CameraGlide::begin(const render::Camera& from) {
  from_ = from;
  start_ = std::chrono::steady_clock::now();
}

render::Camera CameraGlide::towards(const render::Camera& goal) {
  constexpr std::chrono::duration<double> glide_time{0.3};
  const double share =
      from_ ? std::min((std::chrono::steady_clock::now() - start_) / glide_time, 1.0) : 1;
  render::Camera now = between(from_.value_or(goal), goal, share * share * (3 - 2 * share));
  if (share >= 1) {
    from_.reset();
  }
  return now;
}

}  // namespace maquette::ui
