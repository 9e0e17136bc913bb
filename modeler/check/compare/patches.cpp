#include "modeler/check/compare/patches.hpp"

#include "modeler/geometry/mesh/nearest.hpp"

namespace maquette::compare {
namespace {

using mesh::SurfaceKind;

// The mean normal of a cylinder that goes through the angle a has the length sin(a/2) / (a/2). It
// is 0.64 for half a turn, and 0.9 for a quarter.
constexpr double longest_normal_of_a_barrel = 0.45;
constexpr double longest_normal_of_a_half = 0.75;

// A chamfer is at 45 degrees to its neighbours, within this cosine or this slope.
constexpr double chamfer_slack = 0.02;

constexpr std::size_t samples_of_a_closed_face = 3;
constexpr std::size_t samples_of_a_free_face = 40;

// Two splines are shifted copies only if their areas agree within this share.
constexpr double like_area_share = 0.02;

bool has_closed_form(const mesh::Surface& surface) {
  return surface.kind < SurfaceKind::spline;
}

void add_face(Patch& patch, const mesh::Body& body, const mesh::Face& face, const Pose& pose) {
  for (const mesh::Triangle& triangle : face.triangles.of(body.triangles)) {
    const mesh::Corners corners = body.corners(triangle);
    const Vec3 area = pose.linear * mesh::area_vector(corners) / 2;
    patch.area += area.norm();
    patch.centre += area.norm() * (pose * mesh::blend(corners, Vec3::Constant(1.0 / 3)));
    patch.mean_normal += area;
  }
  Box box;
  for (const mesh::Vertex& vertex : face.vertices.of(body.vertices)) {
    const Vec3 point = pose * vertex.point;
    box.extend(point);
    const double height = patch.surface.axis.dot(point - patch.surface.origin);
    patch.span = {std::min(patch.span[0], height), std::max(patch.span[1], height)};
  }
  patch.box.extend(Box(box.min().array() - face.sag, box.max().array() + face.sag));

  patch.samples.push_back(pose * mesh::face_sample(body, face).point);
  const std::size_t count =
      has_closed_form(face.surface) ? samples_of_a_closed_face : samples_of_a_free_face;
  for (std::size_t at = 0; at < face.vertices.count; at += face.vertices.count / count + 1) {
    patch.samples.push_back(pose * body.vertices[face.vertices.first + at].point);
  }
}

// Grows a patch from a face across the edges to faces on the same surface.
void add_patches(std::vector<Patch>& patches, const mesh::Body& body, const Pose& pose,
                 double tolerance) {
  constexpr std::size_t none = ~std::size_t{0};
  std::vector<std::size_t> patch_of(body.faces.size(), none);
  const auto is_one_surface = [&](const mesh::Surface& a, const mesh::Surface& b) {
    const std::optional<Vec3> shift =
        shift_between(a, b, body.box.diagonal().norm(), tolerance / 2);
    return shift && shift->norm() <= tolerance / 2;
  };
  for (std::uint32_t first = 0; first < body.faces.size(); ++first) {
    if (patch_of[first] != none) {
      continue;
    }
    Patch& patch = patches.emplace_back();
    patch.surface = transformed(pose, body.faces[first].surface);
    patch_of[first] = patches.size() - 1;
    for (std::vector<std::uint32_t> ahead{first}; !ahead.empty();) {
      const mesh::Face& face = body.faces[ahead.back()];
      ahead.pop_back();
      add_face(patch, body, face, pose);
      for (const std::uint32_t edge : face.edges.of(body.face_edges)) {
        for (const std::uint32_t other : body.edges[edge].faces) {
          if (other != mesh::no_face && patch_of[other] == none &&
              is_one_surface(body.faces[first].surface, body.faces[other].surface)) {
            patch_of[other] = patch_of[first];
            ahead.push_back(other);
          }
        }
      }
    }
    patch.centre = patch.area > 0 ? Vec3(patch.centre / patch.area) : Vec3(patch.box.center());
    patch.mean_normal /= patch.area > 0 ? patch.area : 1;
  }
  for (const mesh::Edge& edge : body.edges) {
    const auto [left, right] = edge.faces;
    if (left != mesh::no_face && right != mesh::no_face && patch_of[left] != patch_of[right]) {
      patches[patch_of[left]].neighbours.insert(patch_of[right]);
      patches[patch_of[right]].neighbours.insert(patch_of[left]);
    }
  }
}

// The leg of a flat strip that cuts the corner between two larger faces, or 0.
double chamfer_leg_of(const Patch& strip, std::span<const Patch> patches) {
  const auto is_a_side = [&](std::size_t at) {
    return patches[at].surface.kind == SurfaceKind::plane && patches[at].area > strip.area &&
           std::abs(patches[at].mean_normal.dot(strip.mean_normal) - std::sqrt(0.5)) <
               chamfer_slack;
  };
  for (const std::size_t one : strip.neighbours) {
    for (const std::size_t other : is_a_side(one) ? strip.neighbours : std::set<std::size_t>()) {
      const Patch& a = patches[one];
      const Patch& b = patches[other];
      if (is_a_side(other) && std::abs(a.mean_normal.dot(b.mean_normal)) < chamfer_slack) {
        return std::abs(a.mean_normal.dot(a.centre - strip.centre) +
                        b.mean_normal.dot(b.centre - strip.centre));
      }
    }
  }
  return 0;
}

std::pair<Patch::Form, double> form_of(const Patch& patch, std::span<const Patch> patches) {
  using enum Patch::Form;
  const mesh::Surface& surface = patch.surface;
  const double openness = patch.mean_normal.norm();
  switch (surface.kind) {
    case SurfaceKind::plane: {
      const double leg = chamfer_leg_of(patch, patches);
      return {leg > 0 ? chamfer : flat, leg};
    }
    case SurfaceKind::cylinder:
      if (openness < longest_normal_of_a_barrel) {
        return {surface.sense < 0 ? hole : boss, 2 * surface.radius};
      }
      return openness < longest_normal_of_a_half && surface.sense < 0
                 ? std::pair(slot_end, 2 * surface.radius)
                 : std::pair(round, surface.radius);
    case SurfaceKind::cone:
      return std::abs(std::abs(surface.slope) - 1) < chamfer_slack
                 ? std::pair(chamfer, patch.span[1] - patch.span[0])
                 : std::pair(other, 0.0);
    case SurfaceKind::torus:
      return {round, surface.tube_radius};
    default:
      return {other, 0};
  }
}

}  // namespace

std::vector<Patch> patches_of(const mesh::Model& model, const Pose& pose, double tolerance) {
  std::vector<Patch> patches;
  for (const mesh::Body& body : model.bodies) {
    if (body.role != mesh::Role::construction && body.is_exact()) {
      add_patches(patches, body, pose, tolerance);
    }
  }
  for (Patch& patch : patches) {
    std::tie(patch.form, patch.size) = form_of(patch, patches);
  }
  return patches;
}

std::optional<Vec3> shift_between(const mesh::Surface& from, const mesh::Surface& to, double size,
                                  double tolerance) {
  const double facing = from.axis.dot(to.axis);
  const bool is_plane = from.kind == SurfaceKind::plane;
  if (from.kind != to.kind || !has_closed_form(from) ||
      (is_plane ? facing * from.sense * to.sense < 0 : from.sense != to.sense) ||
      (from.kind != SurfaceKind::sphere && from.axis.cross(to.axis).norm() * size > tolerance) ||
      (from.kind == SurfaceKind::cone
           ? facing < 0 || std::abs(from.slope - to.slope) * size > tolerance
           : !is_plane && (std::abs(from.radius - to.radius) > tolerance ||
                           std::abs(from.tube_radius - to.tube_radius) > tolerance))) {
    return std::nullopt;
  }
  const Vec3 offset = to.origin - from.origin;
  if (is_plane) {
    return from.axis * from.axis.dot(offset);
  }
  return from.kind == SurfaceKind::cylinder ? across(offset, from.axis) : offset;
}

bool comes_onto(const Patch& patch, const Vec3& shift, const Patch& other, double tolerance) {
  if (patch.surface.kind != other.surface.kind ||
      patch.box.translated(shift).exteriorDistance(other.box) > tolerance) {
    return false;
  }
  const double size = patch.box.diagonal().norm();
  if (!has_closed_form(patch.surface)) {
    return std::abs(patch.area - other.area) <= like_area_share * patch.area &&
           (patch.centre + shift - other.centre).norm() <= tolerance + like_area_share * size / 4;
  }

  // The origins of the surfaces may lie far from the patches, so points decide.
  return shift_between(patch.surface, other.surface, size, tolerance) &&
         std::ranges::all_of(patch.samples, [&](const Vec3& sample) {
           const Vec3 point = project(patch.surface, sample).point + shift;
           return (project(other.surface, point).point - point).norm() <= tolerance;
         });
}

}  // namespace maquette::compare
