// When a sliding part can run into another at all.
#pragma once

#include "modeler/motion/tester.hpp"

namespace maquette::motion {

/// Distances along the way.
struct Window {
  double from;
  double to;
};

/// An overlap can begin only where a face of the mover that looks ahead meets a face of the other
/// that looks back. These are the stretches of a slide along a unit `direction`, up to `length`, in
/// which that may happen: rising, and apart. Faces that slide along each other open none.
std::vector<Window> windows_of(const Member& mover, const Member& other, const Vec3& direction,
                               double length);

}  // namespace maquette::motion
