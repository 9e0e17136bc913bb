// Edits of the BOM's structure, from the top down (Jung, section 3.3).
//
// Each edit changes a part or a relation, and so every use of it; `separated` first gives one use a
// copy of its own. An edit that makes no sense at a path throws an `Error` that names the path.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/assembly/selector.hpp"

namespace maquette::assembly {

/// How the `problem` of a part that was created without a shape begins.
inline constexpr std::string_view no_geometry_yet = "it has no geometry yet";

inline bool is_placeholder(const Part& part) {
  return part.problem.starts_with(no_geometry_yet);
}

/// A product that holds nothing yet.
Draft empty_product(const std::string& name);

/// Whether other parts can be put into this one.
inline bool is_assembly(const Part& part) {
  return !part.model && part.problem.empty();
}

/// These two add a child after its siblings, with its frame on its parent's.
Bom with_new_child(const Tree& tree, Occurrence parent, Part child);
Bom with_use_of(const Tree& tree, Occurrence parent, Occurrence source);

/// Adds the root of another product likewise. A single part that is here already is shared.
Bom with_product(const Tree& tree, Occurrence parent, const Tree& product);

/// Adds one more use beside the occurrence for each motion in the world.
Bom repeated(const Tree& tree, Occurrence occurrence, std::span<const Pose> motions);

Bom renamed(const Tree& tree, Occurrence occurrence, const std::string& name);

/// Puts the nodes into an assembly, before its child `next` or else last, without moving them in
/// the world. They may be in it already.
Bom reparented(const Tree& tree, const Occurrences& nodes, Occurrence parent,
               std::optional<Occurrence> next);

/// Gives a node another place among its siblings, counted from 0.
Bom reordered(const Tree& tree, Occurrence occurrence, std::size_t place);

/// Puts the part of `source` where the nodes are, frame on frame.
Bom replaced(const Tree& tree, const Occurrences& nodes, Occurrence source);

Bom without(const Tree& tree, const Occurrences& nodes);

/// Redefines the frame of the occurrence's part, given in the world. `x` is made square to `z`.
Bom with_frame(const Tree& tree, Occurrence occurrence, const Vec3& origin, const Vec3& z,
               const Vec3& x);

}  // namespace maquette::assembly
