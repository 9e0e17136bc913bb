// A new overlap of two parts that overlapped already, which their one finding would hide.
#pragma once

#include "modeler/check/compare/changes.hpp"
#include "modeler/check/interference/climb.hpp"

namespace maquette::compare {

/// The deepest overlap of two parts of the new revision that is at a new place on both, and is not
/// joined to an old one. The ball is in the world, and is wider than `least_depth`.
std::optional<interference::Ball> further_overlap_of(const Differences& differences,
                                                     std::array<Occurrence, 2> parts,
                                                     double least_depth);

}  // namespace maquette::compare
