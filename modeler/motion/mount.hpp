// Seats a part on a face of another, with their patterns of holes lined up.
#pragma once

#include "modeler/motion/align.hpp"
#include "modeler/motion/ties.hpp"

namespace maquette::motion {

struct MountRequest {
  Occurrences movers;  ///< The part or subassembly to mount, and then all that goes along.
  measure::Pick
      onto;  ///< A flat face of a part that stays. The holes nearest to the pick are used.

  /// The mover's face that is to lie against it. Without one, the face whose holes fit best is
  /// taken.
  std::optional<measure::Pick> face = {};

  /// The gap between the two faces. Without one, a part that stands on spacers keeps its distance.
  std::optional<double> offset = {};
};

struct Mounting {
  Motion motion;
  std::size_t holes = 0;     ///< The holes of the mover's face.
  std::size_t lined_up = 0;  ///< Those of them that meet a hole of the other face.
  double offset = 0;
};

/// The ways to mount that line up the most holes: the nearest to the pick first, then those that
/// turn the least. Ways that clash are left out unless all do. If no holes fit, the middle of the
/// face is put on the picked point. Throws an `Error` if a pick is no flat face, or `Cancelled`.
std::vector<Mounting> ways_to_mount(HoldGraph& graph, const MountRequest& request,
                                    Progress& progress);

}  // namespace maquette::motion
