// Moving an occurrence changes one position matrix, and all under it follows.
#pragma once

#include "modeler/assembly/selector.hpp"

namespace maquette::assembly {

/// How many occurrences change with this one, because an assembly above it is used several times.
/// It counts the occurrence itself.
std::size_t linked_uses(const Tree& tree, Occurrence occurrence);

/// The occurrences that `linked_uses` counts.
Occurrences linked_occurrences(const Tree& tree, Occurrence occurrence);

/// Adds a copy of one of the tree's parts, with relations of its own to the same children.
PartId add_copy(Bom& bom, const Tree& tree, std::uint32_t part);

/// The BOM in which this occurrence and each assembly above it have a part that nothing else uses.
/// All paths, places and occurrence numbers stay as they were.
Bom separated(const Tree& tree, Occurrence occurrence);

/// The position matrix that the occurrence has after a motion in the world.
Pose position_after(const Tree& tree, Occurrence occurrence, const Pose& motion);

/// The BOM after that motion, even if something that is fixed moves.
Bom moved(const Tree& tree, Occurrence occurrence, const Pose& motion);

/// A fixed occurrence that would move with this one: itself, one under it or one above it. Unless
/// `only_here`, the other uses of its assembly count too.
std::optional<Occurrence> held_by(const Tree& tree, Occurrence occurrence, bool only_here);

/// A use that is not where its file put it.
struct Offset {
  Occurrence occurrence;  ///< The first of its linked uses.
  Pose imported;          ///< Its frame in its parent's, as imported and at present.
  Pose present;

  /// The shift of the use's origin, and the turn about that origin, in the parent's axes.
  Vec3 shift() const { return present.origin - imported.origin; }
  Mat3 turn() const { return present.linear * imported.linear.transpose(); }
};

/// Where the occurrence would be if it and all above it were where their files put them.
Pose imported_world_from(const Tree& tree, Occurrence occurrence);

bool has_moved(const Relation& relation);

/// All that has moved since it was imported, in the order of the tree.
std::vector<Offset> offsets_since_import(const Tree& tree);

}  // namespace maquette::assembly
