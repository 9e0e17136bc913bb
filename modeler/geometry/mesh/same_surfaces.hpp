// Whether two parts have the same surfaces, however those are cut into faces or written.
// Construction geometry never counts.
#pragma once

#include "modeler/geometry/mesh/model.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

namespace maquette::mesh {

/// The nearest point on any of a part's bodies. Its depth is minus infinity if there is none.
Nearest nearest(const Model& model, const Vec3& point);

inline double distance_to(const Model& model, const Vec3& point) {
  return std::abs(nearest(model, point).depth);
}

/// The greatest depth of a point in any of a part's bodies. It is negative outside them all.
double depth_in(const Model& model, const Vec3& point);

/// The tolerance, or more if only one part is exact: the other's chords then cut across its curves.
double tolerance_between(const Model& a, const Model& b, double tolerance);

/// Whether their areas and volumes allow it, which is quick to tell.
bool may_have_same_surfaces(const Model& a, const Model& b, double tolerance);

/// Whether points in and around each face of either part lie on the other, within `tolerance`.
bool have_same_surfaces(const Model& a, const Model& b, const Pose& a_from_b, double tolerance);

}  // namespace maquette::mesh
