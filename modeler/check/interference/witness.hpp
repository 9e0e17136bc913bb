// Proves that two solids overlap, and finds how deeply. Safe to call from many threads.
#pragma once

#include "modeler/check/interference/climb.hpp"

#include <optional>

namespace maquette::interference {

/// A ball in the room whose diameter is more than `tolerance`, if there is one.
///
/// An overlap is bounded by faces of both solids that cross or lie flush, or else one solid holds
/// the other. So a climb starts at every place where the meshes come within the tolerance and their
/// sags, and at one point of each solid.
std::optional<Ball> find_witness(const Room& room, double tolerance);

/// The largest ball inside both solids that the search finds, starting from a `known` one.
Ball deepest_witness(const BodyPair& pair, const Ball& known, double tolerance);

/// A ball wider than `tolerance` for each place at which the search finds the solids to overlap.
/// One overlap may have many.
std::vector<Ball> all_witnesses(const BodyPair& pair, double tolerance);

}  // namespace maquette::interference
