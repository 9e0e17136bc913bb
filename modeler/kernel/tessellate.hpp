// Makes a body from a B-rep.
#pragma once

#include "modeler/mesh/body.hpp"

#include <TopoDS_Shape.hxx>

#include <span>

namespace maquette::kernel {

/// A solid if `shape` is one and its faces close, or else a sheet. Faces that cannot be meshed are
/// counted in the body's `flaw`; throws `Error` if that is all of them.
mesh::Body tessellate(const TopoDS_Shape& shape, std::span<const Colour> face_colours,
                      bool on_all_cores = false);

}  // namespace maquette::kernel
