// The room that a link takes up on its way, as a mesh.
#pragma once

#include "modeler/check/fitup/surroundings.hpp"
#include "modeler/geometry/mesh/facets.hpp"
#include "modeler/mechanism/track.hpp"

namespace maquette::mechanism {

struct SweptVolume {
  mesh::Facets skin;  ///< Closed, and in the world.
  double tolerance;   ///< It holds all that is swept, and no point of it is further from that.
};

/// The volume of the link that a node is in. Without a tolerance, it takes a round one of about a
/// sixtieth of the volume's size. Throws `Cancelled`, and an `Error` if the link does not move or
/// the tolerance needs too much memory.
SweptVolume swept_volume_of(const Track& track, const fitup::Surroundings& around, Occurrence node,
                            std::optional<double> tolerance, Progress& progress);

}  // namespace maquette::mechanism
