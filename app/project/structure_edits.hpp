// Edits of the BOM's structure. Each returns the description for the history.
#pragma once

#include "app/project/edit.hpp"

namespace maquette::project {

/// The path of one node, or else how many nodes there are.
std::string name_of(const assembly::Tree& tree, const Occurrences& nodes);

/// These put the new child last, with its frame on its parent's. The shapes of a new part must have
/// been given to `Edit::use_shapes_of`.
std::string add_part(Edit& edit, Occurrence parent, assembly::Part part);
std::string add_use(Edit& edit, Occurrence parent, Occurrence source);

/// The product must outlive the edit. `file_name` says where it comes from.
std::string add_product(Edit& edit, Occurrence parent, const assembly::Draft& product,
                        const std::string& file_name);

std::string delete_nodes(Edit& edit, const Occurrences& nodes);

/// Adds one more use of a node, `by` away from it in the world.
std::string duplicate(Edit& edit, Occurrence node, const Vec3& by);

/// Adds one more use of a node for each motion in the world.
std::string add_pattern(Edit& edit, Occurrence node, std::span<const Pose> motions, bool is_line);

std::string rename(Edit& edit, Occurrence node, const std::string& name);

/// Gives a node another place among its siblings, counted from 0.
std::string reorder(Edit& edit, Occurrence node, std::size_t place);

/// Puts nodes into an assembly, before its child `next` or else last. They do not move in the
/// world.
std::string reparent(Edit& edit, const Occurrences& nodes, Occurrence parent,
                     std::optional<Occurrence> next);

/// Puts nodes into a new subassembly, in the lowest assembly that holds them all.
std::string group(Edit& edit, const Occurrences& nodes, const std::string& name);

/// Puts the part of `source` where the nodes are, frame on frame.
std::string replace(Edit& edit, const Occurrences& nodes, Occurrence source);

std::string set_fixed(Edit& edit, const Occurrences& nodes, bool is_fixed);

/// Gives a node's part another frame, in the world, or without one the frame that it came with.
std::string set_frame(Edit& edit, Occurrence node, const std::optional<Pose>& frame);

std::string claim(Edit& edit, Occurrence node);

/// Ends the user's own claim, or with `force` anyone's.
std::string release(Edit& edit, Occurrence node, bool force);

}  // namespace maquette::project
