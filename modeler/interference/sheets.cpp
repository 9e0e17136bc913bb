#include "modeler/interference/sheets.hpp"

#include "modeler/base/tolerances.hpp"

#include <algorithm>

namespace maquette::interference {
namespace {

constexpr int most_steps = 60;

// Once the verdict stands, further seeds only improve the figure.
constexpr int most_seeds_for_depth = 200;

// Slides a point of sheet A deeper into solid B. Between two of B's faces, a step away from one
// nears the other, so a step that fails is tried again away from both.
Intrusion slide_in(const BodyPair& pair, const Vec3& start, double stride) {
  Vec3 point = pair.nearest_a(start).point;
  mesh::Nearest in_solid = pair.nearest_b(point);
  const auto step_along = [&](const Vec3& direction) {
    const Vec3 next = pair.nearest_a(point + stride * direction).point;
    const mesh::Nearest tried = pair.nearest_b(next);
    const bool is_deeper = tried.depth > in_solid.depth + tolerance::coincidence;
    if (is_deeper) {
      point = next;
      in_solid = tried;
    }
    return std::pair(is_deeper, tried.inward);
  };

  for (int step = 0; step < most_steps && stride > tolerance::figure; ++step) {
    const auto [is_deeper, inward] = step_along(in_solid.inward);
    if (is_deeper || (in_solid.depth > 0 && step_along((in_solid.inward + inward) / 2).first)) {
      stride *= 1.5;
    } else if (in_solid.depth + stride < 0) {
      break;
    } else {
      stride /= 3;
    }
  }
  return {point, in_solid.depth};
}

// How far sheet A reaches on both sides of sheet B, near a point that they share.
double passage(const BodyPair& pair, const Vec3& crossing, const Vec3& normal_b, double span) {
  double least = infinity;
  for (const double side : {1.0, -1.0}) {
    double furthest = 0;
    for (const double stride : {span, span / 8, span / 64}) {
      const Vec3 on_a = pair.nearest_a(crossing + side * stride * normal_b).point;
      const Vec3 offset = on_a - pair.nearest_b(on_a).point;
      if (side * offset.dot(normal_b) > 0.9 * offset.norm()) {
        furthest = std::max(furthest, offset.norm());
      }
    }
    least = std::min(least, furthest);
  }
  return least;
}

Vec3 normal_near(const mesh::Body& body, std::uint32_t face, const Vec3& point) {
  double reach = infinity;
  Vec3 normal = Vec3::UnitZ();
  mesh::walk_near(body.triangle_nodes, body.faces[face].root, point, reach, [&](std::uint32_t at) {
    const mesh::Corners corners = body.corners(body.triangles[at]);
    const Vec3 weights = mesh::nearest_weights(corners, point);
    const double distance = (mesh::blend(corners, weights) - point).norm();
    if (distance < reach) {
      reach = distance;
      normal = project(body, body.triangles[at], weights, point).normal;
    }
  });
  return normal;
}

Intrusion cross_at(const BodyPair& pair, FacePair faces, const Seed& seed, double tolerance) {
  Vec3 crossing = seed.place;
  for (int step = 0; step < 8; ++step) {
    crossing = pair.nearest_b(pair.nearest_a(crossing).point).point;
  }
  if (-pair.nearest_a(crossing).depth > tolerance) {
    return {crossing, 0};
  }

  const Vec3 in_b = pair.b_from_a * crossing;
  const Vec3 normal_a = normal_near(pair.a, faces.a, crossing);
  const Vec3 normal_b = normal_near(pair.b, faces.b, in_b);
  return {crossing,
          std::min(passage(pair, crossing, pair.a_from_b.linear * normal_b, seed.span),
                   passage(pair.swapped(), in_b, pair.b_from_a.linear * normal_a, seed.span))};
}

}  // namespace

std::optional<Intrusion> find_intrusion(const BodyPair& pair, double tolerance) {
  if (pair.a.role == mesh::Role::solid) {
    std::optional<Intrusion> found = find_intrusion(pair.swapped(), tolerance);
    if (found) {
      found->point = pair.a_from_b * found->point;
    }
    return found;
  }

  const bool into_solid = pair.b.role == mesh::Role::solid;
  std::optional<Intrusion> deepest;
  double reach = tolerance;
  int effort = 0;
  const auto offer = [&](const Intrusion& found) {
    if (found.depth > (deepest ? deepest->depth : tolerance) &&
        (!into_solid || mesh::mesh_admits_ball(pair.b, pair.b_from_a * found.point, found.depth))) {
      deepest = found;
    }
    if (deepest && ++effort > most_seeds_for_depth) {
      reach = -infinity;
    }
  };

  walk_faces(pair, reach, [&](FacePair faces) {
    walk_seeds(pair, faces, reach, [&](const Seed& seed) {
      offer(into_solid ? slide_in(pair, seed.place, seed.span / 4)
                       : cross_at(pair, faces, seed, tolerance));
    });
  });

  // Each face may be a piece of its own, wholly inside.
  for (const mesh::Face& face : pair.a.faces) {
    const Vec3 point = mesh::face_sample(pair.a, face).point;
    if (into_solid && reach > 0 && pair.b.box.contains(pair.b_from_a * point)) {
      const double depth = pair.nearest_b(point).depth;
      offer(depth > 0 ? slide_in(pair, point, depth + tolerance) : Intrusion{point, depth});
    }
  }
  return deepest;
}

}  // namespace maquette::interference
