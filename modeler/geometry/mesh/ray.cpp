#include "modeler/geometry/mesh/ray.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/geometry/mesh/fan.hpp"

#include <algorithm>

namespace maquette::mesh {
namespace {

// A ray grazes a surface if its cosine with the normal is below this.
constexpr double grazing_cosine = 0.01;

// Newton's method on the exact surface. A ray that only grazes it keeps the mesh's answer.
double refine(const Body& body, const Crossing& crossing, const Vec3& origin,
              const Vec3& direction) {
  const Triangle& triangle = body.triangles[crossing.triangle];
  const Vec3 weights = nearest_weights(body.corners(triangle), origin + crossing.along * direction);
  double along = crossing.along;
  for (int step = 0; step < 4; ++step) {
    const Vec3 point = origin + along * direction;
    const Foot foot = project(body, triangle, weights, point);
    const double rate = foot.normal.dot(direction) * (crossing.entering ? -1 : 1);
    if (rate < grazing_cosine) {
      return crossing.along;
    }
    const double shift = foot.normal.dot(foot.point - point) / foot.normal.dot(direction);
    along += shift;
    if (std::abs(shift) < tolerance::figure) {
      break;
    }
  }
  return along;
}

}  // namespace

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

std::optional<std::vector<Crossing>> exact_crossings(const Body& body, const Vec3& origin,
                                                     const Vec3& direction) {
  std::vector<Crossing> crossings = cross(body, origin, direction);
  int balance = 0;
  for (Crossing& crossing : crossings) {
    crossing.along = refine(body, crossing, origin, direction);
    balance += crossing.entering ? 1 : -1;
  }
  return balance == 0 ? std::optional(std::move(crossings)) : std::nullopt;
}

// The lines are askew to a part's axes, so that no thin sliver lies along them.
LineBundle::LineBundle(const Box& box)
    : direction(Vec3(0.53, 0.61, 0.59).normalized()),
      centre(box.center()),
      sides{direction.unitOrthogonal(), direction.cross(direction.unitOrthogonal())} {
  for (Vec3& side : sides) {
    side *= side.cwiseAbs().dot(box.sizes());
  }
  area = sides[0].norm() * sides[1].norm();
}

Vec3 LineBundle::origin_of(std::size_t line) const {
  const Vec2 at = evenly_spread(line).array() - 0.5;
  return centre + at.x() * sides[0] + at.y() * sides[1];
}

// Steps by the plastic number's reciprocals cover a square evenly at every count (Roberts, 2018).
Vec2 evenly_spread(std::size_t index) {
  return (static_cast<double>(index) * Vec2(0.7548776662466927, 0.5698402909980532))
      .unaryExpr([](double value) { return value - std::floor(value); });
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
