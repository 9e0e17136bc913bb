// Pins, bushes, bearings and fasteners may spin, but nothing comes of it. Each goes with one of its
// neighbours, whose joint with the others it then is.
#pragma once

#include "modeler/mechanism/clusters.hpp"

namespace maquette::mechanism {

/// Joins each shaft that runs in a bearing to the other parts in which it sits. The bearing is
/// there so that those need not slip.
void seat_shafts_of_bearings(const motion::HoldGraph& graph, const Neighbourhood& neighbourhood,
                             Clusters& clusters);

/// Whether a cluster is round enough about an axis for its spin to change nothing.
bool is_round(const motion::HoldGraph& graph, const Occurrences& parts, const Axis& axis);

/// Joins idle clusters to the neighbours that hold them best, except those with the `named` nodes.
/// Returns whether it has joined any.
bool absorb_idlers(const motion::HoldGraph& graph, Clusters& clusters, const Occurrences& named,
                   std::optional<Occurrence> ground);

}  // namespace maquette::mechanism
