// Edits of a project's mechanisms, studies and poses. Each returns the description for the history,
// and throws an `Error` for what contradicts the geometry or the other corrections.
#pragma once

#include "app/project/motion_setup.hpp"
#include "modeler/mechanism/swept_volume.hpp"

namespace maquette::project {

/// Takes the place of what has been given for the same two nodes.
std::string give_joint(Edit& edit, const mechanism::GivenJoint& joint);

/// Leaves the joint between two nodes to the geometry again.
std::string reset_joint(Edit& edit, Occurrence one, Occurrence other);

std::string set_ground(Edit& edit, std::optional<Occurrence> ground);

/// With no ratio, the two must be recognised gears that mesh.
std::string couple(Edit& edit, mechanism::CouplingKind kind, const mechanism::JointName& first,
                   const mechanism::JointName& second, std::optional<double> ratio);

/// Removes the couplings of the joint between two nodes.
std::string uncouple(Edit& edit, Occurrence one, Occurrence other);

/// These take the place of one of the same name.
std::string save_study(Edit& edit, const std::string& name, const mechanism::Study& study);
std::string save_pose(Edit& edit, const std::string& name, const mechanism::SavedPose& pose);

/// `kind` is "study" or "pose".
std::string delete_saved(Edit& edit, std::string_view kind, const std::string& name);

/// Moves the parts in the BOM. Limits, studies and other poses go on meaning the same places.
std::string apply_pose(Edit& edit, const mechanism::SavedPose& pose);

/// A product of one part, which is a swept volume in the world.
assembly::Draft draft_of(const mechanism::SweptVolume& volume, const std::string& name);

/// Adds that part to the product. Rules keep it from clashing with the mechanism that swept it. The
/// draft must outlive the edit.
std::string add_swept_volume(Edit& edit, const assembly::Draft& volume,
                             const mechanism::Track& track);

}  // namespace maquette::project
