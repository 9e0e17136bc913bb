// Draws the concept geometry over the 3D view, in the colours of its state.
#pragma once

#include "app/ui/design/layout_editor.hpp"
#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

/// The cells and the joints, and while the layout is edited, the dimensions too. Returns the
/// dimension whose figure is under the mouse, if any.
layout::Id draw_layout(const Canvas& canvas, const LayoutEditor& layout_editor, layout::Id hovered,
                       LengthUnit unit);

/// The outlines of the faces that the solids share, and what the merged set holds.
void draw_merged_set(const Canvas& canvas, const process::MergedSolids& merged);

/// A dimension's figure: `centre_distance = 120`, `30°`, or `(length = 50)` for one that is
/// measured.
std::string figure_of(const layout::Constraint& dimension, LengthUnit unit);

}  // namespace maquette::ui
