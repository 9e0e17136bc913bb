#include "modeler/geometry/mesh/same_surfaces.hpp"

#include "modeler/base/parallel.hpp"

#include <atomic>

namespace maquette::mesh {
namespace {

// A few points decide a surface in closed form. A spline may bulge anywhere.
constexpr std::size_t samples_of_a_closed_form = 6;
constexpr std::size_t samples_of_a_spline = 48;

constexpr std::size_t faces_of_a_task = 16;

// Areas and volumes of one shape differ by less than this share, whoever integrates them.
constexpr double integration_share = 2e-3;

// A usual export to a mesh stays within this share of the part's size, and within this distance.
constexpr double chord_share = 4e-3;
constexpr double largest_chord_error = 0.25;

// The area of such a mesh is within this share of the exact one.
constexpr double chord_area_share = 0.03;

bool lies_on(const Model& model, const Model& other, const Pose& other_from_model,
             double tolerance) {
  std::atomic<bool> is_off = false;
  for (const Body& body : model.bodies) {
    // Exporters let edges stray, so a point may be as far off the other part as off its own.
    const auto test = [&](const Vec3& point) {
      const double beyond = is_off ? 0 : distance_to(other, other_from_model * point) - tolerance;
      if (beyond > 0 && beyond > std::abs(nearest(body, point).depth)) {
        is_off = true;
      }
    };
    const std::size_t faces = body.role == Role::construction ? 0 : body.faces.size();
    in_batches(is_off ? 0 : faces, faces_of_a_task, [&](std::size_t index) {
      const Face& face = body.faces[index];
      const std::size_t samples = !body.is_exact() ? face.vertices.count + 1
                                  : face.surface.kind == SurfaceKind::spline
                                      ? samples_of_a_spline
                                      : samples_of_a_closed_form;
      for (std::size_t at = 0; at < face.vertices.count && !is_off;
           at += face.vertices.count / samples + 1) {
        test(body.vertices[face.vertices.first + at].point);
      }
      if (!is_off) {
        test(face_sample(body, face).point);
      }
    });
  }
  return !is_off;
}

// Curves are only drawn, so their length and its middle stand for them.
std::pair<double, Vec3> run_of(const std::vector<Vec3>& ends) {
  double length = 0;
  Vec3 moment = Vec3::Zero();
  for (std::size_t at = 0; at + 1 < ends.size(); at += 2) {
    const double own = (ends[at + 1] - ends[at]).norm();
    length += own;
    moment += own * (ends[at] + ends[at + 1]) / 2;
  }
  return {length, length > 0 ? Vec3(moment / length) : moment};
}

}  // namespace

Nearest nearest(const Model& model, const Vec3& point) {
  Nearest best{.depth = -infinity};
  const auto bound_of = [&](const Body& body) {
    return body.role == Role::construction ? infinity : body.box.exteriorDistance(point);
  };
  const auto offer = [&](const Body& body) {
    if (bound_of(body) < std::abs(best.depth)) {
      const Nearest own = nearest(body, point);
      best = std::abs(own.depth) < std::abs(best.depth) ? own : best;
    }
  };

  // The body with the nearest box goes first, and rules out most of the others.
  const auto first = std::ranges::min_element(model.bodies, {}, bound_of);
  if (first != model.bodies.end()) {
    offer(*first);
  }
  for (const Body& body : model.bodies) {
    if (&body != &*first) {
      offer(body);
    }
  }
  return best;
}

double depth_in(const Model& model, const Vec3& point) {
  double deepest = -infinity;
  for (const Body& body : model.bodies) {
    if (body.role != Role::construction &&
        -body.box.exteriorDistance(point) >= std::min(deepest, 0.0)) {
      deepest = std::max(deepest, nearest(body, point).depth);
    }
  }
  return deepest;
}

double tolerance_between(const Model& a, const Model& b, double tolerance) {
  return is_exact(a) == is_exact(b)
             ? tolerance
             : std::max(tolerance,
                        std::min(chord_share * box_of(a).diagonal().norm(), largest_chord_error));
}

bool may_have_same_surfaces(const Model& a, const Model& b, double tolerance) {
  const Mass one = mass_of(a);
  const Mass other = mass_of(b);
  const double share = is_exact(a) == is_exact(b) ? integration_share : chord_area_share;
  const double slack = tolerance_between(a, b, tolerance);
  return std::abs(one.area - other.area) <= share * one.area + 8 * slack * std::sqrt(one.area) &&
         (!is_closed(a) || !is_closed(b) ||
          std::abs(one.volume - other.volume) <= share * one.volume + slack * one.area);
}

bool have_same_surfaces(const Model& a, const Model& b, const Pose& a_from_b, double tolerance) {
  const auto [length_a, middle_a] = run_of(a.curves);
  const auto [length_b, middle_b] = run_of(b.curves);
  const double of_curves = tolerance + integration_share * length_a;
  if (std::abs(length_a - length_b) > of_curves ||
      (length_a > 0 && (middle_a - a_from_b * middle_b).norm() > of_curves)) {
    return false;
  }
  const double slack = tolerance_between(a, b, tolerance);
  return may_have_same_surfaces(a, b, tolerance) && lies_on(a, b, a_from_b.inverse(), slack) &&
         lies_on(b, a, a_from_b, slack);
}

}  // namespace maquette::mesh
