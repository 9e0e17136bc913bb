// Many exporters cut a cylinder, a cone, a sphere or a torus into two faces. The cut is no edge of
// the part, so it is neither drawn nor measured to.
#pragma once

#include "modeler/geometry/mesh/body.hpp"

namespace maquette::mesh {

/// Whether the edge only joins two pieces of one round surface. A ring around a cylinder or a cone
/// is no seam, since designers draw one to mark the end of a thread or a seat.
bool is_seam(const Body& body, const Edge& edge);

/// The face and all that seams join to it, in rising order.
std::vector<std::uint32_t> faces_joined_to(const Body& body, std::uint32_t face);

}  // namespace maquette::mesh
