#include "modeler/motion/align.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

namespace maquette::motion {
namespace {

using measure::Pick;
using mesh::SurfaceKind;

// Directions within this sine are parallel, and their cross product gives no axis to turn about.
constexpr double aligned_sine = 1e-9;

std::optional<Locator> plane_of(const Pick& pick) {
  if (pick.body != nullptr && !pick.body->is_exact() && pick.kind == Pick::Kind::point) {
    return Locator{pick.point, -mesh::nearest(*pick.body, pick.point).inward};
  }
  if (pick.kind != Pick::Kind::face ||
      pick.body->faces[pick.index].surface.kind != SurfaceKind::plane) {
    return std::nullopt;
  }
  const mesh::Surface& plane = pick.body->faces[pick.index].surface;
  Box around;
  const Mat3 own_axes =
      Eigen::Quaterniond::FromTwoVectors(plane.axis, Vec3::UnitZ()).toRotationMatrix();
  std::optional<Vec3> centre;
  for (const std::uint32_t index : pick.body->faces[pick.index].edges.of(pick.body->face_edges)) {
    const mesh::Edge& edge = pick.body->edges[index];
    const bool is_concentric =
        edge.curve.kind == mesh::CurveKind::circle &&
        (around.isEmpty() ||
         (centre && (*centre - edge.curve.centre).norm() < tolerance::edge_noise));
    centre = is_concentric ? std::optional(edge.curve.centre) : std::nullopt;
    for (const mesh::Segment& chord : edge.segments.of(pick.body->segments)) {
      around.extend(own_axes * pick.body->end(chord, 0));
    }
  }

  // The face is located by its middle, so that the result does not depend on where it was clicked.
  const Vec3 middle =
      centre.value_or(around.isEmpty() ? pick.point : Vec3(own_axes.transpose() * around.center()));
  return Locator{plane.origin + across(middle - plane.origin, plane.axis),
                 plane.sense * plane.axis};
}

std::optional<Locator> axis_of(const Pick& pick) {
  if (pick.kind == Pick::Kind::face) {
    const mesh::Surface& surface = pick.body->faces[pick.index].surface;
    const bool is_round = surface.kind == SurfaceKind::cylinder ||
                          surface.kind == SurfaceKind::cone || surface.kind == SurfaceKind::torus;
    return is_round
               ? std::optional(Locator{
                     pick.point - across(pick.point - surface.origin, surface.axis), surface.axis})
               : std::nullopt;
  }
  if (pick.kind != Pick::Kind::edge) {
    return std::nullopt;
  }

  const mesh::Edge& edge = pick.body->edges[pick.index];
  const mesh::Segment& chord = pick.body->segments[edge.segments.first];
  if (edge.curve.kind == mesh::CurveKind::line) {
    return Locator{pick.point, (pick.body->end(chord, 1) - pick.body->end(chord, 0)).normalized()};
  }
  return edge.curve.kind == mesh::CurveKind::circle
             ? std::optional(Locator{edge.curve.centre, edge.curve.axis})
             : std::nullopt;
}

}  // namespace

std::optional<Locator> try_locator(const assembly::Tree& tree, const Pick& pick,
                                   Alignment alignment) {
  const Pose world_from_part = tree.world_from(pick.occurrence);
  const std::optional<Locator> own = alignment == Alignment::faces  ? plane_of(pick)
                                     : alignment == Alignment::axes ? axis_of(pick)
                                                                    : Locator{pick.point};
  return own ? std::optional(
                   Locator{world_from_part * own->point, world_from_part.linear * own->direction})
             : std::nullopt;
}

Locator locator_of(const assembly::Tree& tree, const Pick& pick, Alignment alignment) {
  const std::optional<Locator> locator = try_locator(tree, pick, alignment);
  if (!locator) {
    throw Error("At {}, {} has no {}.", format_point(tree.world_from(pick.occurrence) * pick.point),
                tree.path_of(pick.occurrence),
                alignment == Alignment::faces
                    ? "flat face. Pick one, away from its edges"
                    : "axis. Pick a round face, a circle or a straight edge");
  }
  return *locator;
}

Locator locator_of(const assembly::Tree& tree, const Pick& pick) {
  for (const Alignment alignment : {Alignment::faces, Alignment::axes}) {
    if (const auto locator = pick.is_point() ? std::nullopt : try_locator(tree, pick, alignment)) {
      return *locator;
    }
  }
  return locator_of(tree, pick, Alignment::points);
}

Pose frame_on(const assembly::Tree& tree, const Pick& pick) {
  const Locator locator = locator_of(tree, pick);
  const Mat3 own = tree.frame_of(pick.occurrence).linear;
  const Vec3 z = locator.direction.isZero(0) ? Vec3(own.col(2)) : locator.direction;
  constexpr double most_cosine_for_x = 0.9;
  const Vec3 x =
      across(own.col(std::abs(own.col(0).dot(z)) < most_cosine_for_x ? 0 : 1), z).normalized();
  Pose frame{.origin = locator.point};
  frame.linear << x, z.cross(x), z;
  return frame;
}

Motion motion_of(const Pose& pose, const Vec3& pivot) {
  // A motion that turns by fewer radians than this is a pure slide.
  constexpr double least_turn = 1e-9;
  const Eigen::AngleAxisd turn(pose.linear);
  const Vec3 by = pose * pivot - pivot;
  return turn.angle() > least_turn ? Motion{turn.axis(), turn.angle() * 180 / pi, pivot, by}
                                   : Motion{.by = by};
}

Pick pick_near(const assembly::Mockup& mockup, const assembly::Occurrences& nodes, bool inside,
               const Vec3& point) {
  const assembly::Occurrence node = nodes.front();
  const std::vector<bool> is_inside = cover(mockup.tree(), nodes);
  std::multimap<double, interference::Member> nearest_first;
  for (const interference::Member& member :
       interference::members_under(mockup, inside ? nodes : assembly::Occurrences{0})) {
    if (is_inside[member.occurrence] == inside) {
      nearest_first.emplace(member.world_box().exteriorDistance(point), member);
    }
  }
  if (nearest_first.empty()) {
    throw Error("There is no geometry {} {} to align by.", inside ? "in" : "outside",
                mockup.tree().path_of(node));
  }

  double least = infinity;
  assembly::Occurrence part = node;
  Vec3 foot = point;
  for (auto next = nearest_first.begin(); next != nearest_first.end() && next->first < least;
       ++next) {
    const interference::Member& member = next->second;
    for (const mesh::Body& body : member.subject.model->bodies) {
      const mesh::Nearest near = mesh::nearest(body, member.world_from_part.inverse() * point);
      if (body.role != mesh::Role::construction && std::abs(near.depth) < least) {
        least = std::abs(near.depth);
        part = member.occurrence;
        foot = member.world_from_part * near.point;
      }
    }
  }
  return measure::pick_at(mockup, part, foot, tolerance::edge_noise, measure::Snap::features);
}

Motion aligning(const Locator& from, const Locator& onto, Alignment alignment, double offset,
                bool flip) {
  Motion motion{.about = from.point, .by = onto.point - from.point};
  if (alignment == Alignment::points) {
    return motion;
  }

  const bool is_reversed = alignment == Alignment::faces || from.direction.dot(onto.direction) < 0;
  const Vec3 wanted = is_reversed != flip ? Vec3(-onto.direction) : onto.direction;
  const Vec3 normal = from.direction.cross(wanted);
  const bool is_parallel = normal.norm() < aligned_sine;
  motion.axis = is_parallel ? from.direction.unitOrthogonal() : normal.normalized();
  motion.degrees = is_parallel ? (from.direction.dot(wanted) > 0 ? 0 : 180)
                               : std::atan2(normal.norm(), from.direction.dot(wanted)) * 180 / pi;

  const Vec3 sideways = across(motion.by, onto.direction);
  motion.by = (alignment == Alignment::faces ? Vec3(motion.by - sideways) : sideways) +
              offset * onto.direction;
  return motion;
}

// The motion in the joint's plane that minimises the weighted squared offsets (the 2D Procrustes
// problem). It takes one weighted centroid to the other, and turns by atan2(Σ w b x a, Σ w b·a),
// with a and b measured from their centroids.
Pose best_fit_of(std::span<const fitup::Pairing> pairings, std::span<const double> weights,
                 bool may_turn) {
  // Makes the turn zero where the holes give no direction, as a single hole does.
  constexpr double no_turn_bias = 1e-12;
  const Vec3 normal = pairings.front().a.normal;
  Vec3 from = Vec3::Zero();
  Vec3 to = Vec3::Zero();
  for (std::size_t at = 0; at < pairings.size(); ++at) {
    from += weights[at] * pairings[at].on_b;
    to += weights[at] * pairings[at].on_a;
  }
  double sine = 0;
  double cosine = no_turn_bias;
  for (std::size_t at = 0; may_turn && at < pairings.size(); ++at) {
    const Vec3 arm = across(pairings[at].on_b - from, normal);
    sine += weights[at] * normal.dot(arm.cross(pairings[at].on_a - to));
    cosine += weights[at] * arm.dot(pairings[at].on_a - to);
  }
  return translation(across(to - from, normal)) *
         rotation(normal, std::atan2(sine, cosine) * 180 / pi, from);
}

}  // namespace maquette::motion
