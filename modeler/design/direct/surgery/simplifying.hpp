// Replaces B-splines that are really planes, cylinders, cones, spheres, tori, lines or circles.
#pragma once

#include "modeler/design/direct/surgery/surgery.hpp"

namespace maquette::direct {

/// The faces keep their order and their names. The solid stays as it is if that cannot be done.
kernel::NamedSolid simplified(const kernel::NamedSolid& solid);

/// A face's new surface in closed form, with its seam at the face's own or away from the face.
/// `image` takes the old face onto it.
FaceSurface surface_for(const Adjacency& solid, int face, mesh::Surface simple, const Image& image);

}  // namespace maquette::direct
