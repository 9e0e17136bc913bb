// Makes a standard screw to take the place of another. Its thread is a plain cylinder.
#pragma once

#include "modeler/base/geometry.hpp"
#include "modeler/kernel/shape.hpp"

namespace maquette::kernel {

/// Heights are along the Z axis of the screw's frame, from under the head towards the tip.
struct ScrewOrder {
  Pose part_from_screw;
  double diameter = 0;
  double length = 0;
  double chamfer = 0;  ///< The width of the tip's chamfer.
  Colour colour;

  /// The old screw, of which all up to the height `kept_up_to` is kept. If it is empty, the screw
  /// gets a cylindrical head with a hexagon socket, as high as the screw is thick.
  Geometry old;
  double kept_up_to = 0;
  double head_diameter = 0;
  double socket = 0;  ///< The width across the socket's flats.

  static void fields(auto& self, auto& visit) {
    visit(self.part_from_screw.linear, self.part_from_screw.origin, self.diameter, self.length,
          self.chamfer, self.colour, self.old, self.kept_up_to, self.head_diameter, self.socket);
  }
};

/// Runs in a worker. Throws `Error`.
MeshedShape make_screw(const ScrewOrder& order, Workers& workers, const Progress& progress);

extern const Job screw_job;

}  // namespace maquette::kernel
