#include "modeler/check/compare/sampling.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/geometry/mesh/ray.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"

namespace maquette::compare {
namespace {

constexpr std::size_t samples_of_a_share = 200;
constexpr std::size_t samples_of_a_deviation = 4000;
constexpr std::size_t most_vertices_measured = 50'000;

std::vector<Vec3> points_to_measure(const mesh::Model& model) {
  std::vector<Vec3> points = spread_over(model, samples_of_a_deviation);
  for (const mesh::Body& body : model.bodies) {
    const std::size_t stride = body.vertices.size() / most_vertices_measured + 1;
    for (std::size_t at = 0; at < body.vertices.size() && body.role != mesh::Role::construction;
         at += stride) {
      points.push_back(body.vertices[at].point);
    }
  }
  return points;
}

}  // namespace

std::vector<Vec3> spread_over(const mesh::Model& model, std::size_t count) {
  const double step = mass_of(model).area / static_cast<double>(count);
  std::vector<Vec3> points;
  double ahead = step / 2;
  for (const mesh::Body& body : model.bodies) {
    if (body.role == mesh::Role::construction || !(step > 0)) {
      continue;
    }
    for (const mesh::Triangle& triangle : body.triangles) {
      const mesh::Corners corners = body.corners(triangle);
      for (ahead -= mesh::area_vector(corners).norm() / 2; ahead < 0; ahead += step) {
        // One half of the square is folded over.
        Vec2 at = mesh::evenly_spread(points.size() + 1);
        if (at.sum() > 1) {
          at = Vec2::Ones() - at;
        }
        const Vec3 weights(at.x(), at.y(), 1 - at.sum());
        const Vec3 point = project(body, triangle, weights, mesh::blend(corners, weights)).point;

        // Beside a curved edge, a triangle reaches beyond its face.
        points.push_back(body.is_exact() ? mesh::nearest(body, point).point : point);
      }
    }
  }
  return points;
}

double shared_area(const mesh::Model& a, const mesh::Model& b, const Pose& a_from_b,
                   double tolerance) {
  double shared = 0;
  double all = 0;
  const auto add = [&](const mesh::Model& own, const mesh::Model& other, const Pose& into_other) {
    for (const Vec3& point : spread_over(own, samples_of_a_share)) {
      all += 1;
      shared += mesh::distance_to(other, into_other * point) <= tolerance ? 1 : 0;
    }
  };
  add(a, b, a_from_b.inverse());
  add(b, a, a_from_b);
  return all > 0 ? shared / all : 0;
}

Deviation deviation_of(const mesh::Model& a, const mesh::Model& b, const Pose& a_from_b,
                       double tolerance) {
  Deviation greatest;
  const auto add = [&](const mesh::Model& own, const Pose& a_from_own, const mesh::Model& other,
                       const Pose& into_other) {
    const std::vector<Vec3> points = points_to_measure(own);
    std::vector<double> distances(points.size());
    in_batches(points.size(), 256, [&](std::size_t at) {
      distances[at] = mesh::distance_to(other, into_other * points[at]);
    });
    for (std::size_t at = 0; at < points.size(); ++at) {
      if (distances[at] > tolerance) {
        greatest.box.extend(a_from_own * points[at]);
      }
      if (distances[at] > greatest.distance && std::isfinite(distances[at])) {
        greatest.distance = distances[at];
        greatest.point = a_from_own * points[at];
      }
    }
  };
  add(a, {}, b, a_from_b.inverse());
  add(b, a_from_b, a, a_from_b);
  return greatest;
}

}  // namespace maquette::compare
