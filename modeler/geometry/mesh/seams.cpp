#include "modeler/geometry/mesh/seams.hpp"

#include "modeler/base/tolerances.hpp"

#include <algorithm>

namespace maquette::mesh {
namespace {

bool are_one_round_surface(const Surface& a, const Surface& b) {
  if (a.kind != b.kind || a.sense != b.sense || a.kind == SurfaceKind::plane ||
      a.kind >= SurfaceKind::spline) {
    return false;
  }
  const Vec3 offset = b.origin - a.origin;
  const double apart = (a.kind == SurfaceKind::cylinder ? across(offset, a.axis) : offset).norm();
  const double tilt = a.kind == SurfaceKind::sphere ? 0 : a.axis.cross(b.axis).norm();
  return std::max({apart, std::abs(a.radius - b.radius), std::abs(a.tube_radius - b.tube_radius)}) <
             tolerance::edge_noise &&
         std::max(tilt, std::abs(a.slope - b.slope)) < tolerance::recognition;
}

}  // namespace

bool is_seam(const Body& body, const Edge& edge) {
  if (edge.faces[0] == no_face || edge.faces[1] == no_face) {
    return false;
  }
  const Surface& surface = body.faces[edge.faces[0]].surface;
  const bool is_ruled = surface.kind == SurfaceKind::cylinder || surface.kind == SurfaceKind::cone;
  return edge.curve.kind == (is_ruled ? CurveKind::line : CurveKind::circle) &&
         are_one_round_surface(surface, body.faces[edge.faces[1]].surface);
}

std::vector<std::uint32_t> faces_joined_to(const Body& body, std::uint32_t face) {
  std::vector<std::uint32_t> faces{face};
  for (std::size_t at = 0; at < faces.size(); ++at) {
    for (const std::uint32_t index : body.faces[faces[at]].edges.of(body.face_edges)) {
      const Edge& edge = body.edges[index];
      const std::uint32_t other = edge.faces[edge.faces[0] == faces[at] ? 1 : 0];
      if (is_seam(body, edge) && std::ranges::count(faces, other) == 0) {
        faces.push_back(other);
      }
    }
  }
  std::ranges::sort(faces);
  return faces;
}

}  // namespace maquette::mesh
