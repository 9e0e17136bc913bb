#include "modeler/check/fitup/contact_faces.hpp"

#include "modeler/geometry/mesh/box_pairs.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

namespace maquette::fitup {
namespace {

using mesh::Surface;
using enum mesh::SurfaceKind;

constexpr double parallel_faces = 1e-3;
constexpr std::size_t most_contact_samples = 32;

// The separating axis test in a plane: whether a side of the first triangle has all of the second
// beyond it, or within `margin` of it.
bool has_separating_side(const mesh::Corners& one, const mesh::Corners& other, const Vec3& normal,
                         double margin) {
  for (int side = 0; side < 3; ++side) {
    Vec3 out = normal.cross(one[(side + 1) % 3] - one[side]).normalized();
    out *= out.dot(one[(side + 2) % 3] - one[side]) > 0 ? -1 : 1;
    if (std::ranges::all_of(
            other, [&](const Vec3& corner) { return out.dot(corner - one[side]) > -margin; })) {
      return true;
    }
  }
  return false;
}

// A point near where two faces in one plane cover each other by more than the error of their
// meshes.
std::optional<Vec3> shared_point(const mesh::Body& a, const mesh::Face& of_a, const mesh::Body& b,
                                 const mesh::Face& of_b, const Pose& a_from_b, double tolerance) {
  const double margin = tolerance + of_a.sag + of_b.sag;
  std::optional<Vec3> found;
  double reach = tolerance;
  const auto test = [&](const mesh::Node& leaf_a, const mesh::Node& leaf_b) {
    for (const mesh::Triangle& own : mesh::Run{leaf_a.first, leaf_a.count}.of(a.triangles)) {
      for (const mesh::Triangle& other : mesh::Run{leaf_b.first, leaf_b.count}.of(b.triangles)) {
        const mesh::Corners here = a.corners(own);
        mesh::Corners there = b.corners(other);
        for (Vec3& corner : there) {
          corner = a_from_b * corner;
        }
        if (!has_separating_side(here, there, of_a.surface.axis, margin) &&
            !has_separating_side(there, here, of_a.surface.axis, margin)) {
          found =
              mesh::blend(here, mesh::nearest_weights(here, (there[0] + there[1] + there[2]) / 3));
          reach = -infinity;
        }
      }
    }
  };
  mesh::PairWalk(a.triangle_nodes, b.triangle_nodes, a_from_b)
      .below(of_a.root, of_b.root, reach, test);
  return found;
}

// Whether some of one curved face lies on the other, which has the same surface.
bool lies_on(const mesh::Body& a, std::uint32_t of_a, const mesh::Body& b, std::uint32_t of_b,
             const Pose& a_from_b) {
  const std::span<const mesh::Triangle> triangles = b.faces[of_b].triangles.of(b.triangles);
  for (std::size_t at = 0; at < triangles.size();
       at += 1 + triangles.size() / most_contact_samples) {
    const Vec3 point = a_from_b * mesh::blend(b.corners(triangles[at]), Vec3::Constant(1.0 / 3));
    if (face_holds(a, of_a, project(a.faces[of_a].surface, point).point)) {
      return true;
    }
  }
  return false;
}

std::optional<Condition> condition_of(const mesh::Body& a, std::uint32_t of_a, const mesh::Body& b,
                                      std::uint32_t of_b, const Pose& a_from_b, double tolerance) {
  const Surface& own = a.faces[of_a].surface;
  if (own.kind != b.faces[of_b].surface.kind ||
      (own.kind != plane && own.kind != cone && own.kind != sphere)) {
    return std::nullopt;
  }
  const Surface other = transformed(a_from_b, b.faces[of_b].surface);
  const Vec3 sample = a_from_b * b.vertices[b.faces[of_b].vertices.first].point;
  if ((project(own, sample).point - sample).norm() > tolerance) {
    return std::nullopt;
  }

  if (own.kind == plane) {
    const Vec3 normal = own.sense * own.axis;
    const std::optional<Vec3> point =
        (normal + other.sense * other.axis).norm() < parallel_faces
            ? shared_point(a, a.faces[of_a], b, b.faces[of_b], a_from_b, tolerance)
            : std::nullopt;
    return point ? std::optional(Condition{Condition::Kind::against, *point, normal})
                 : std::nullopt;
  }

  const bool is_alike =
      own.kind == sphere
          ? (own.origin - other.origin).norm() + std::abs(own.radius - other.radius) <=
                2 * tolerance
          : (own.axis - other.axis).norm() + std::abs(own.slope - other.slope) < parallel_faces &&
                across(other.origin - own.origin, own.axis).norm() <= tolerance;
  if (!is_alike || own.sense == other.sense ||
      !(lies_on(a, of_a, b, of_b, a_from_b) || lies_on(b, of_b, a, of_a, a_from_b.inverse()))) {
    return std::nullopt;
  }
  return own.kind == sphere
             ? Condition{Condition::Kind::ball, own.origin, Vec3::Zero(), 2 * own.radius}
             : Condition{Condition::Kind::cone, sample - across(sample - own.origin, own.axis),
                         own.axis};
}

}  // namespace

std::vector<Condition> conditions_between(const interference::Member& a,
                                          const interference::Member& b, double tolerance,
                                          Cache& cache) {
  const Pose a_from_b = a.world_from_part.inverse() * b.world_from_part;
  std::vector<Condition> conditions;
  for (const Fit& fit :
       fits_between(cache.features_of(a.subject), cache.features_of(b.subject), a_from_b)) {
    if (fit.holds()) {
      conditions.push_back(
          {Condition::Kind::fits, fit.middle, fit.axis, fit.shaft, fit.clearance()});
    }
  }

  for (const mesh::Body& of_a : a.subject.model->bodies) {
    for (const mesh::Body& of_b : b.subject.model->bodies) {
      const auto add = [&](const mesh::Node& here, const mesh::Node& there) {
        if (const auto found =
                condition_of(of_a, here.first, of_b, there.first, a_from_b, tolerance)) {
          conditions.push_back(*found);
        }
      };
      if (of_a.role == mesh::Role::solid && of_b.role == mesh::Role::solid) {
        mesh::PairWalk(of_a.face_nodes, of_b.face_nodes, a_from_b).below(0, 0, tolerance, add);
      }
    }
  }

  for (Condition& condition : conditions) {
    condition.point = a.world_from_part * condition.point;
    condition.direction = a.world_from_part.linear * condition.direction;
  }
  return conditions;
}

}  // namespace maquette::fitup
