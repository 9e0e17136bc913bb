// Finds how a part or a subassembly is taken out: what has to be undone, and the way that it goes.
#pragma once

#include "modeler/motion/align.hpp"
#include "modeler/motion/holds.hpp"

namespace maquette::motion {

struct WayOut {
  Occurrences screws;            ///< The screws to undo first.
  Occurrences nuts_and_washers;  ///< These come off with the screws.
  Occurrences carried;  ///< The parts that only the node carries, and that come out with it.

  /// The parts that have to come off too, in this order. It is empty if the node has a way out as
  /// things are.
  Occurrences in_the_way;

  bool is_unscrewed =
      false;  ///< The node is a screw or a nut, and its first leg is along its thread.

  /// Slides and turns in the world, one after another, which end clear of the whole product. Each
  /// has been proved clear. It is empty if no way was found even with other parts off.
  std::vector<Motion> legs;

  bool is_free() const { return !legs.empty() && in_the_way.empty(); }

  /// The motion after a share of the way, from 0 to 1. Each leg has an equal share.
  Pose pose_at(double share) const;
};

/// The search is bounded, so it may miss a way of many legs. Throws an `Error` if the node has no
/// geometry or is all there is, or `Cancelled`.
WayOut find_way_out(HoldGraph& graph, Occurrence node, Progress& progress);

}  // namespace maquette::motion
