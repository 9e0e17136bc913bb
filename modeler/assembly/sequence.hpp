// The assembly sequence that the BOM gives: each branch of the tree is one act of assembling.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/assembly/selector.hpp"

namespace maquette::assembly {

/// The nodes under `top` in the order in which each is put into its parent. A subassembly is built
/// just before it is first needed, and comes ready made after that.
Occurrences assembly_sequence(const Tree& tree, Occurrence top);

/// Where a node waits before it is put in, as a shift in the world: out of its parent, along the
/// parent's axis on which it lies furthest from the middle. It is for showing, and is not checked.
Vec3 approach_of(const Mockup& mockup, Occurrence occurrence);

}  // namespace maquette::assembly
