// Reads the numbers in a glTF file's buffers. The functions throw an `Error` that says what is
// damaged.
#pragma once

#include "modeler/exchange/mesh/gltf_file.hpp"
#include "modeler/geometry/mesh/facets.hpp"

namespace maquette::exchange {

/// All values of an accessor whose elements have `width` each.
std::vector<double> values_of(const GltfFile& model, int accessor, std::size_t width);

/// About how many triangles `facets_of` would give, by what the file claims. Reads no buffer.
std::size_t triangles_in(const GltfFile& model, int mesh);

/// The triangles of all of a mesh's primitives, in the file's unit. Lines and points are left out.
/// Each morph target moves the points by its share in `weights`.
mesh::Facets facets_of(const GltfFile& model, int mesh, std::span<const double> weights);

}  // namespace maquette::exchange
