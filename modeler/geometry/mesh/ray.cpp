#include "modeler/geometry/mesh/ray.hpp"
#include "modeler/geometry/mesh/fan.hpp"

#include <algorithm>

namespace maquette::mesh {

std::vector<Crossing> cross(const Body& body, const Vec3& origin, const Vec3& direction) {
  const NarrowLine line(origin, direction);
  std::vector<Crossing> crossings;
  walk_line(body.face_nodes, 0, line, [&](std::uint32_t face) {
    walk_line(body.triangle_nodes, body.faces[face].root, line, [&](std::uint32_t triangle) {
      const Corners corners = body.corners(body.triangles[triangle]);
      if (const std::optional<double> along = pierce(corners, origin, direction)) {
        crossings.push_back({*along, area_vector(corners).dot(direction) < 0, triangle});
      }
    });
  });
  std::ranges::sort(crossings, {}, &Crossing::along);
  return crossings;
}

bool mesh_encloses(const Body& body, const Vec3& point) {
  // Six rays vote, one each way along three skew lines that are unlikely to graze a designed face.
  const std::array<Vec3, 3> directions{Vec3(0.8017, 0.3271, 0.5003), Vec3(-0.4129, 0.8713, 0.2651),
                                       Vec3(0.2903, 0.4391, -0.8501)};
  int votes = 0;
  int left = 6;
  for (const Vec3& direction : directions) {
    if (votes > 3 || votes + left <= 3) {
      break;
    }
    left -= 2;
    int ahead = 0;
    int behind = 0;
    for (const Crossing& crossing : cross(body, point, direction)) {
      (crossing.along > 0 ? ahead : behind) += crossing.entering ? 1 : -1;
    }
    votes += (ahead < 0 ? 1 : 0) + (behind > 0 ? 1 : 0);
  }
  return votes > 3;
}

}  // namespace maquette::mesh
