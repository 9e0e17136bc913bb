// Which joints of a linkage can move, and what its drives leave open.
#pragma once

#include "modeler/mechanism/linkage.hpp"

namespace maquette::mechanism {

/// A flag for each coordinate that can change. At a dead centre a piston stands still and a rigid
/// triangle gives, so this and the functions below look at a posture a little away from the rest.
std::vector<bool> mobile_coordinates(const Linkage& linkage);

/// How many values it takes to fix the posture. The spin of a rod between two balls is not counted.
int freedom_of(const Linkage& linkage);

/// How a linkage follows some driven values.
struct Following {
  Held held;                        ///< The drives, and the play that they leave.
  std::vector<std::size_t> blocks;  ///< Those that move.
  /// The joints that ride on moving links and that nothing drives. They stay as they are.
  std::vector<std::size_t> riding;
  int freedom = 0;  ///< That of the drives and of the riding joints.
};

/// Throws an `Error` that names the parts, if a drive cannot move or leaves a loop undetermined.
Following following_of(const Linkage& linkage, std::span<const JointValue> drives,
                       const assembly::Tree& tree);

}  // namespace maquette::mechanism
