// Sweeps flat regions into solids. Each side is named after its piece of the outline, and the caps
// `start` and `end`. The solids are validated when they are combined with a part.
#pragma once

#include "modeler/kernel/named_solid.hpp"

namespace maquette::kernel {

/// An edge ends where the next one starts. An arc that is alone in its loop is a circle.
struct ProfileEdge {
  std::string name;
  Vec2 start;
  std::optional<Vec2> middle = {};  ///< Of an arc.
};

/// A loop may run in either direction.
using Loop = std::vector<ProfileEdge>;

/// `half` is half its size. Its sides are named as seen with X from left to right.
Loop rounded_rectangle(const Vec2& centre, const Vec2& half, double corner);

/// An outline, and then its holes.
using Region = std::vector<Loop>;

struct Section {
  std::vector<Region> regions;
  Pose part_from_plane;
  std::string prefix;  ///< Starts every face's name.

  /// The angle at which a closed face has its seam, in degrees. It changes no shape, but the kernel
  /// fails on some seams that lie on another feature's edge.
  double seam = 0;
};

/// Sweeps along the plane's Z, in either direction.
NamedSolid extruded(const Section& section, double from, double to);

/// Sweeps about a line in the plane, from one angle to the other, in degrees.
NamedSolid revolved(const Section& section, const Vec2& point, const Vec2& direction, double from,
                    double to);

}  // namespace maquette::kernel
