// Points on a part's surfaces, and how far they are from another part's.
#pragma once

#include "modeler/geometry/mesh/model.hpp"

namespace maquette::compare {

/// About `count` points within the faces, each of which stands for the same area.
std::vector<Vec3> spread_over(const mesh::Model& model, std::size_t count);

/// The share of the two parts' areas that lies within `tolerance` of the other part.
double shared_area(const mesh::Model& a, const mesh::Model& b, const Pose& a_from_b,
                   double tolerance);

/// The greatest distance of either part's surface from the other's, as far as samples show it.
struct Deviation {
  double distance = 0;
  Vec3 point = Vec3::Zero();  ///< In the frame of A.
  Box box = {};               ///< Around the samples that are further off than the tolerance.
};

Deviation deviation_of(const mesh::Model& a, const mesh::Model& b, const Pose& a_from_b,
                       double tolerance);

}  // namespace maquette::compare
