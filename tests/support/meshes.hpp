// Meshes, and the files that hold them.
#pragma once

#include "modeler/geometry/mesh/facets.hpp"

namespace maquette::support {

/// Wound outwards. Its last two triangles are its top.
mesh::Facets box_mesh(const Vec3& low, const Vec3& high);

/// About the Z axis, with 2 × `around` × `across` triangles.
mesh::Facets torus_mesh(double ring_radius, double tube_radius, int around, int across);

mesh::Facets inside_out(mesh::Facets facets);
mesh::Facets joined(mesh::Facets a, const mesh::Facets& b);

std::string binary_stl(const mesh::Facets& facets, std::string header = "",
                       std::uint16_t extra = 0);
std::string text_stl(const mesh::Facets& facets, const std::string& name);

/// A GLB file with that JSON and that buffer.
std::string binary_gltf(std::string content, const std::string& buffer);

/// Its points, and faces that count back from the last of them.
std::string obj_text(const mesh::Facets& facets);

}  // namespace maquette::support
