// What the mouse points at in the concept geometry.
#pragma once

#include "app/ui/design/layout_editor.hpp"
#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

/// The vertex or the edge under the mouse, or else all faces there, the nearest first.
layout::Ids cells_under_mouse(const Canvas& canvas, const LayoutEditor& layout_editor);

/// Snaps the mouse to a vertex, a crossing, an edge, the point of a solid if there is one, a face,
/// or else the work plane through the stroke's last point. Along the world's axes from that point
/// it keeps straight.
LayoutSnap snap_mouse(const Canvas& canvas, const LayoutEditor& layout_editor,
                      const std::optional<Vec3>& on_solid, LengthUnit unit);

/// The world axis that is square to the work plane: 0, 1 or 2.
int work_axis(const Canvas& canvas, const LayoutEditor& layout_editor);

/// How far the mouse has gone from a pixel, at the level of a point: in a plane, or else along its
/// normal. It is in round figures where that runs along the world's axes.
Vec3 mouse_shift(const Canvas& canvas, const Vec2& from, const layout::Locus& plane,
                 bool is_along_normal, LengthUnit unit);

}  // namespace maquette::ui
