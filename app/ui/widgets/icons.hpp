// The window's icons, from the font Material Design Icons.
#pragma once

#include "app/ui/widgets/theme.hpp"

#include <string_view>

namespace maquette::ui {

/// Each value is the icon's character in that font.
enum class Icon : std::uint16_t {
  none = 0,
  undo = 0xF54C,
  redo = 0xF44E,
  fit = 0xF2F2,
  hide = 0xF209,
  show = 0xF208,
  isolate = 0xF485,
  section = 0xF190,
  explode = 0xF04C,
  measure = 0xF46D,
  move = 0xF1B6,
  motion = 0xF06A,
  note = 0xF189,
  text = 0xF284,
  arrow = 0xF05C,
  cloud = 0xF163,
  flag = 0xF23D,
  camera = 0xF100,
  report = 0xF219,
  search = 0xF349,
  present = 0xF428,
  left_panel = 0xF645,
  right_panel = 0xF279,
  table = 0xF4F1,
  messages = 0xF09C,
  limits = 0xF62E,
  edit = 0xF3EB,
  sketch = 0xF001,
  parameters = 0xF295,
  machining = 0xF5B7,
  done = 0xF12C,
  layout = 0xF561,
  component = 0xF660,
  connector = 0xF339,
  function = 0xF241,
  verify = 0xF12D,
  review = 0xF14C,
  design = 0xF4AA,
  assembly = 0xF3D7,
  part = 0xF1A7,
  standard_part = 0xF2D9,
  folder = 0xF24B,
  file = 0xF224,
  open = 0xF256,
  home = 0xF2DC,
  recent = 0xF2DA,
  drive = 0xF2CA,
  up = 0xF05D,
  remove = 0xF1C0,
  renew = 0xF450,
  example = 0xF40D,
  manual = 0xF5DA,
  assignee = 0xF004,
};

/// Draws an icon in a square as high as a line of text. It takes up no room.
void icon_at(const ImVec2& corner, Icon shape, Colour colour);

/// Draws an icon. What follows stands beside it.
void icon(Icon shape, Colour colour);

/// A flat button with an icon, and with its label if `shows_label` or if the font is missing.
struct IconButton {
  Icon shape;
  std::string_view label;
  bool shows_label = false;
  bool is_on = false;
  bool is_enabled = true;

  float width() const;

  /// Returns whether the button was clicked.
  bool draw() const;
};

/// An icon button that explains itself by its label in a tooltip.
bool icon_button(Icon shape, std::string_view label);

}  // namespace maquette::ui
