// Finds how one part has to be placed to lie on another of the same shape.
#pragma once

#include "modeler/geometry/mesh/model.hpp"

#include <optional>

namespace maquette::compare {

/// The pose A from B in which the two have the same surfaces, if one is found. Of several, as a
/// symmetric part has, it prefers the one that is turned least from `likely`.
std::optional<Pose> registered(const mesh::Model& a, const mesh::Model& b, const Mat3& likely,
                               double tolerance);

}  // namespace maquette::compare
