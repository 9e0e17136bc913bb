// The cube in the view's corner, and the axes in the opposite one.
#pragma once

#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

/// Returns the direction, in the world, of the face, edge or corner that is under the mouse.
std::optional<Vec3> draw_view_cube(const Canvas& canvas, bool is_hovered);

void draw_axes(const Canvas& canvas);

/// Draws three axes of the world from a place on the screen. Short ones get no letters.
void draw_triad(const Canvas& canvas, const Vec2& place, const Mat3& axes, float length);

}  // namespace maquette::ui
