// Snaps the pointer to the sketch. `reach` is the snapping distance, in millimetres.
#pragma once

#include "modeler/design/sketch/sketch.hpp"

namespace maquette::sketch {

struct Snap {
  Vec2 at = Vec2::Zero();
  Id point = {};  ///< The existing point that was snapped to, if any.
  Id on = {};     ///< Otherwise the curve that was snapped to, if any.
  bool is_middle = false;

  /// If it was snapped to the part itself: a point of the edge that has to be projected, in the
  /// part's frame.
  std::optional<Vec3> part_edge = {};

  // Constraints inferred for the line that ends here.
  std::optional<Kind> level = {};  ///< Horizontal or vertical.
  std::vector<Id> touches = {};    ///< Circles and arcs to which the line is tangent.
};

/// The entity within reach, or an unset id. Points come before curves, and the axes last.
Id entity_near(const Sketch& sketch, const Vec2& pointer, double reach);

/// Snaps to the entity within reach, or else to round coordinates.
Snap snap(const Sketch& sketch, const Vec2& pointer, double reach);

/// Like `snap`, for the end of a line from `start`. Also snaps to horizontal, vertical and tangent.
Snap snap_from(const Sketch& sketch, const Vec2& start, const Vec2& pointer, double reach);

/// The curves that pass through a point, without the axes.
std::vector<Id> curves_at(const Sketch& sketch, const Vec2& point);

/// The nearest multiple of 1, 2 or 5 times a power of ten that is well within reach.
double round_within(double length, double reach);

}  // namespace maquette::sketch
