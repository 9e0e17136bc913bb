// Moving an occurrence changes one position matrix, and all under it follows.
#pragma once

#include "modeler/assembly/tree.hpp"

namespace maquette::assembly {

/// How many occurrences change with this one, because an assembly above it is used several times.
/// It counts the occurrence itself.
std::size_t linked_uses(const Tree& tree, Occurrence occurrence);

/// The BOM with the occurrence moved along the world axes. With `only_here`, the shared assemblies
/// above it are copied first, so that no other occurrence moves. All paths stay as they were.
Bom moved(const Tree& tree, Occurrence occurrence, const Vec3& by, bool only_here);

}  // namespace maquette::assembly
