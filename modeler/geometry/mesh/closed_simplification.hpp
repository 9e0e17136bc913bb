// Simplifies a mesh that is to be checked, and not only drawn.
#pragma once

#include "modeler/base/progress.hpp"
#include "modeler/geometry/mesh/facets.hpp"

namespace maquette::mesh {

/// A closed mesh with fewer triangles, which passes within `error` of each of the given corners.
/// Throws `Cancelled`.
Facets simplified_within(const Facets& facets, double error, const Progress& progress);

}  // namespace maquette::mesh
