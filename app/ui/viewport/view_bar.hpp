// A tool's buttons along the top of the view, and its hint along the bottom.
#pragma once

#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

struct ViewButton {
  std::string label;
  std::string tip;
  bool is_on = false;
};

/// Draws the buttons, and returns the index of the one that was clicked.
std::optional<std::size_t> draw_view_buttons(const Canvas& canvas,
                                             std::span<const ViewButton> buttons);

void draw_view_hint(const Canvas& canvas, std::string_view hint);

}  // namespace maquette::ui
