// Shapes beyond those that the product builds, and the kernel's own answers about them.
#pragma once

#include "modeler/kernel/solid.hpp"

namespace maquette::support {

using kernel::Solid;

/// From the origin to `size` on each axis.
Solid cube(double size);

/// On the Z axis, from 0 to `length`.
Solid rod(double diameter, double length);
Solid bush(double outer_diameter, double bore, double length);

/// The same shape with every surface and curve written as a B-spline.
Solid as_splines(const Solid& solid);

/// The same solid with each closed face cut in two, as SolidWorks and Creo write it.
Solid with_seams(const Solid& solid);

/// Stretched along Z, about the origin. It is all B-splines too.
Solid stretched(const Solid& solid, double factor);

/// Stretched askew by a twentieth of a micrometre: too little to show in a figure, but enough that
/// its balls, rings and cones can no longer be recognised as such.
Solid as_free_forms(const Solid& solid);

/// All the solid's faces but the last, as an open shell.
Solid opened(const Solid& solid);

/// One square face on Z = 0, from the origin to `size`.
Solid square_sheet(double size);

mesh::Body body_of(const Solid& solid);

/// These ask OpenCASCADE, and share no code with the interference check.
bool kernel_holds(const Solid& solid, const Vec3& point);
double kernel_distance(const Solid& a, const Solid& b);
double kernel_distance_to_faces(const Solid& solid, const Vec3& point);

}  // namespace maquette::support
