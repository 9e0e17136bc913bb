#include "app/ui/viewport/navigation.hpp"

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

}  // namespace maquette::ui
