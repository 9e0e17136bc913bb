// Postures that no study gives: dragged by hand or saved, and the product as it is in one.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/mechanism/linkage.hpp"
#include "modeler/motion/holds.hpp"

namespace maquette::mechanism {

/// Moves the linkage until a point of a link is as near to a line as it gets, as to the ray under
/// the mouse. `point` is where it lies at rest. The linkage stops where it locks, and at its
/// limits.
void drag(const Linkage& linkage, Posture& posture, std::uint32_t link, const Vec3& point,
          const Axis& line);

SavedPose saved_pose_of(const Linkage& linkage, const Posture& posture, const assembly::Tree& tree);

/// The linkage that a saved pose is of. Throws as `find_mechanism` does.
Linkage linkage_for(motion::HoldGraph& graph, Setup setup, const SavedPose& pose,
                    Progress& progress);

/// The posture nearest to a saved pose, which the parts may have been changed since. Throws an
/// `Error` if the loops no longer close there.
Posture posture_of(const Linkage& linkage, const SavedPose& pose, const assembly::Tree& tree);

/// The highest nodes that move as a whole, each with its motion in the world.
std::vector<std::pair<Occurrence, Pose>> moved_nodes(const Mechanism& mechanism,
                                                     std::span<const Pose> motions,
                                                     const assembly::Tree& tree);

/// The BOM with the links moved. A subassembly that is used elsewhere too gets a copy if its parts
/// move against each other. All occurrences keep their numbers and paths.
assembly::Bom posed_bom(const Mechanism& mechanism, std::span<const Pose> motions,
                        const assembly::Tree& tree);

std::shared_ptr<const assembly::Mockup> posed(const assembly::Mockup& mockup,
                                              const Mechanism& mechanism,
                                              std::span<const Pose> motions);

}  // namespace maquette::mechanism
