// Pairs the points of two sets so that each is near its partner.
#pragma once

#include "modeler/base/geometry.hpp"

#include <span>
#include <vector>

namespace maquette::compare {

/// Pairs of indices into the two lists, as many as the shorter has points. The time grows about as
/// the number of points, and not as its square.
std::vector<std::pair<std::size_t, std::size_t>> nearest_pairs(std::span<const Vec3> from,
                                                               std::span<const Vec3> to);

}  // namespace maquette::compare
