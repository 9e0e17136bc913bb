// Makes a part longer or shorter across a plane.
#pragma once

#include "modeler/design/direct/adjacency.hpp"
#include "modeler/design/direct/editing.hpp"

namespace maquette::direct {

/// Moves all that lies beyond the plane through `point` along its unit normal `way`. Throws
/// `Error`.
Edited stretch(const kernel::NamedSolid& body, const Vec3& point, const Vec3& way, double distance,
               const std::string& prefix);

/// How far behind a flat face a stretch is best made: in the middle of the longest stretch of the
/// part whose section does not change. It is half the part's length if there is none.
double depth_to_stretch_at(const Adjacency& solid, int face);

}  // namespace maquette::direct
