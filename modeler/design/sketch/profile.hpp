// The closed outlines of a sketch, as the kernel takes them.
#pragma once

#include "modeler/base/planar.hpp"
#include "modeler/design/sketch/sketch.hpp"
#include "modeler/kernel/sweep.hpp"

namespace maquette::sketch {

/// The regions that the sketch's curves enclose, leaving out construction. Throws an `Error`, with
/// no capital and no full stop, that says where an outline is open, branches or crosses another.
std::vector<kernel::Region> profile_of(const Sketch& sketch);

/// Curves that follow each other, each with its name.
struct Chain {
  std::vector<std::pair<std::string, Segment>> pieces;
  bool is_closed = false;
};

/// The sketch's curves as chains, which may be open. An open chain runs as its oldest curve does,
/// and a closed one anticlockwise. Throws as `profile_of` does.
std::vector<Chain> chains_of(const Sketch& sketch);

/// A wall along each chain, between two distances to its left. Its faces are named `L1.left` and
/// `L1.right`, and the ends of an open chain `L1.first` and `L3.last`. Throws as `profile_of` does.
std::vector<kernel::Region> thin_profile_of(const Sketch& sketch, double right, double left);

}  // namespace maquette::sketch
