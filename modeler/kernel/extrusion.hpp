// Sweeps flat regions into solids.
#pragma once

#include "modeler/base/geometry.hpp"
#include "modeler/kernel/shape.hpp"

namespace maquette::kernel {

/// It ends where the next one starts. An arc that is alone in its loop is a circle.
struct ProfileEdge {
  Vec2 start;
  Vec2 middle;
  std::uint64_t is_arc = 0;
};

/// In either direction.
using Loop = std::vector<ProfileEdge>;

/// Its outline, and then its holes.
using Region = std::vector<Loop>;

/// A solid for each region, from the plane's Z = 0 to `depth`, which may be negative. Runs in a
/// worker. Throws `Error` if one is not valid.
std::vector<MeshedShape> extrude(const std::vector<Region>& regions, const Pose& part_from_plane,
                                 double depth, Workers& workers, const Progress& progress);

extern const Job extrusion_job;

}  // namespace maquette::kernel
