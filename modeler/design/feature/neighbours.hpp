// The references of features to other parts of the product, and how they follow those parts.
#pragma once

#include "modeler/assembly/tree.hpp"
#include "modeler/check/fasteners/thread_sizes.hpp"
#include "modeler/design/feature/feature.hpp"
#include "modeler/geometry/mesh/model.hpp"

namespace maquette::feature {

/// A use of a part in a product. The tree must outlive it.
struct Seat {
  const assembly::Tree* tree = nullptr;
  assembly::Occurrence node = 0;
};

/// Reads `PATH`, or `PATH@X,Y,Z` with a point of the world on that part. Throws `Error`.
Neighbour neighbour_from(const Seat& seat, const std::string& word);

void for_neighbours(History& history, const std::function<void(Neighbour&)>& visit);

/// A quick test on the stored text.
bool may_have_neighbours(const assembly::Part& part);

/// Brings the neighbours of a part's history up to date with `tree`. One that is gone stays as it
/// was last seen. `follow` takes a path from before an edit to its occurrence. Returns whether a
/// shape or a place has changed.
bool follow_neighbours(
    History& history, PartId part, const assembly::Tree& tree,
    const std::function<std::optional<assembly::Occurrence>(const std::string&)>& follow);

/// A shaft, a screw's shank or a hole of a neighbour, in the frame of the part.
struct Rod {
  Vec3 start;
  Vec3 way;
  double length = 0;
  double diameter = 0;
  bool is_hole = false;
  const fasteners::ThreadSize* thread = nullptr;
};

/// A screw's shank, or else the cylinder nearest to the picked point, or else the longest few
/// shafts in order. Throws an `Error` with no capital and no full stop.
std::vector<Rod> rods_of(const mesh::Model& model, const Neighbour& neighbour);

}  // namespace maquette::feature
