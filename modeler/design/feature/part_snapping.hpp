// Ties what is drawn in a sketch to the corners, centres and edges that its part has in that plane.
#pragma once

#include "modeler/design/sketch/strokes.hpp"
#include "modeler/geometry/mesh/model.hpp"

namespace maquette::feature {

/// Moves a snap to the part, if a corner, a centre or a straight edge of that is within `reach` of
/// the pointer. The sketch's own points go first, and its curves go before the part's edges.
sketch::Snap snapped_to_part(sketch::Snap snap, const mesh::Model& part,
                             const sketch::Sketch& sketch, const Vec2& pointer, double reach);

/// A stroke's actions, after those that project the edges which its clicks were snapped to, and
/// with its points tied to those projections.
sketch::Words tied_to_part(sketch::Words stroke, std::span<const sketch::Snap> clicks);

}  // namespace maquette::feature
