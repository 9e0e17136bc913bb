#pragma once

#include "modeler/kernel/solid.hpp"

namespace maquette::support {

/// A closed polygon of (x, y) swept along the Z axis, with its corners rounded if asked.
kernel::Solid prism(const std::vector<Vec2>& outline, double bottom, double top,
                    double corner_radius = 0);

}  // namespace maquette::support
