// Sweeps a round section along a path of lines and arcs in space.
#pragma once

#include "modeler/kernel/named_solid.hpp"

namespace maquette::kernel {

struct PathPiece {
  std::string name;
  Vec3 start;
  Vec3 end;
  std::optional<Vec3> middle = {};  ///< Of an arc.
};

/// Puts an arc of `radius` into each corner between two lines, and names it after the line before
/// it. Throws an `Error` if there is no room for one, or if another corner is not smooth.
std::vector<PathPiece> with_bends(std::vector<PathPiece> path, double radius);

/// The path must be smooth. A `bore` of 0 gives a rod. The outer faces are named after their
/// pieces, the inner ones have `.bore` after that, and the caps are `start` and `end`. Throws
/// `Error`.
NamedSolid pipe_along(std::span<const PathPiece> path, double diameter, double bore,
                      const std::string& prefix);

}  // namespace maquette::kernel
