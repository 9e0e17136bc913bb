#include "modeler/check/interference/face_bounds.hpp"

#include "modeler/base/tolerances.hpp"

#include <algorithm>

namespace maquette::interference {
namespace {

using mesh::Surface;
using mesh::SurfaceKind;

// An axis never meets a plane if its cosine with the plane's normal is below this.
constexpr double axis_in_plane_cosine = 1e-12;

// Planes that face the same way within about 25 degrees may lie flush.
constexpr double flush_planes_cosine = 0.9;

// A cylinder or cone stands on a plane if its axis is within about 8 degrees of the normal.
constexpr double upright_axis_cosine = 0.99;

// A cone with more slope than this cannot lie flush on a cylinder along its axis.
constexpr double least_taper = 0.1;

// A cone runs along a cylinder if their axes agree within about 2.5 degrees.
constexpr double along_axis_cosine = 0.999;

// A plane cuts across a cylinder if its normal is within 60 degrees of the axis.
constexpr double across_axis_cosine = 0.5;

// The sine below which two axes count as parallel. What remains of it is charged to the bound.
constexpr double parallel_sine = 1e-5;

// Going round a face with more vertices than this costs more than descending its tree.
constexpr std::uint32_t most_vertices = 1000;

double sine_between(const Vec3& a, const Vec3& b) {
  return a.cross(b).norm();
}

bool is_ruled(const Surface& surface) {
  return surface.kind == SurfaceKind::plane || surface.kind == SurfaceKind::cylinder ||
         surface.kind == SurfaceKind::cone;
}

// How far one face stays on the outer side of another body's plane or cylinder, in its own frame.
class StandoffBound {
 public:
  StandoffBound(const mesh::Body& body, std::uint32_t face, Surface other)
      : body_(body), index_(face), face_(body.faces[face]), other_(std::move(other)) {}

  // A lower bound, negative where the face enters the other side. Gives up below `floor`.
  double least(double floor) const {
    const bool round = other_.kind == SurfaceKind::cylinder;
    if (!round && other_.kind != SurfaceKind::plane) {
      return is_mate() ? 0 : -infinity;
    }
    const double nested = round ? of_parallel_cylinders() : -infinity;
    if (nested > floor || face_.vertices.count > most_vertices) {
      return nested;
    }

    // A height is least at the end of a straight line, and so is the distance from a hole's wall.
    // The distance from a shaft needs a line that does not pass the shaft by.
    if (round && other_.sense > 0) {
      return is_least_on_edges() ? on_edges(floor) : -infinity;
    }
    return is_ruled(face_.surface) ? on_edges(floor) : at_vertices() - face_.sag;
  }

  // A lower bound for the whole ball or ring that a convex face lies on, where there is one in
  // closed form. Such a face can only touch the other surface back to back.
  double of_whole(double tolerance) const {
    const Surface& own = face_.surface;
    const bool is_ring = own.kind == SurfaceKind::torus && own.radius > own.tube_radius;
    const double ring = is_ring ? own.radius : 0;
    const double thickness = is_ring ? own.tube_radius : own.radius;
    if ((!is_ring && own.kind != SurfaceKind::sphere) || own.sense < 0 ||
        thickness < 2 * tolerance) {
      return -infinity;
    }

    const double tilt = ring * sine_between(own.axis, other_.axis);
    const Vec3 offset = own.origin - other_.origin;
    const double aside = across(offset, other_.axis).norm();
    switch (other_.kind) {
      case SurfaceKind::plane:
        return at(own.origin) - tilt - thickness;
      case SurfaceKind::cylinder:
        return (other_.sense > 0 ? std::abs(aside - ring) - tilt - other_.radius
                                 : other_.radius - aside - ring) -
               thickness;
      case SurfaceKind::torus:  // A ball in its race.
        return is_ring || other_.sense > 0 || other_.radius < other_.tube_radius
                   ? -infinity
                   : other_.tube_radius -
                         Vec2(aside - other_.radius, offset.dot(other_.axis)).norm() - thickness;
      default:
        return -infinity;
    }
  }

  // Whether the face can touch the other surface only back to back or at an angle.
  bool is_never_flush() const {
    const Surface& own = face_.surface;
    const double cosine = own.axis.dot(other_.axis);
    if (other_.kind == SurfaceKind::plane) {
      if (own.kind == SurfaceKind::plane) {
        return cosine * own.sense * other_.sense < flush_planes_cosine;
      }
      const bool square = std::abs(cosine) > upright_axis_cosine && own.slope < 2;
      return is_ruled(own) && (own.sense > 0 || square);
    }
    if (other_.kind == SurfaceKind::cylinder && is_ruled(own)) {
      const bool tapered = own.slope > least_taper && std::abs(cosine) > along_axis_cosine;
      const bool square = own.kind == SurfaceKind::plane && std::abs(cosine) > across_axis_cosine;
      return square || tapered ||
             (own.kind != SurfaceKind::plane && own.sense > 0 && other_.sense < 0) ||
             (own.kind == SurfaceKind::cylinder && own.sense < 0 && other_.sense > 0);
    }
    return is_mate();
  }

 private:
  double at(const Vec3& point) const {
    const Vec3 offset = point - other_.origin;
    return other_.sense * (other_.kind == SurfaceKind::plane
                               ? offset.dot(other_.axis)
                               : across(offset, other_.axis).norm() - other_.radius);
  }

  Box face_box() const { return body_.triangle_nodes[face_.root].box(); }

  // Whether the two are the same cone, sphere or torus, with the material on opposite sides.
  bool is_mate() const {
    const Surface& own = face_.surface;
    if (own.kind != other_.kind || own.kind >= SurfaceKind::spline || own.sense == other_.sense) {
      return false;
    }
    const double size = face_box().diagonal().norm() + (face_box().center() - own.origin).norm();
    const double turn = own.kind == SurfaceKind::cone    ? (own.axis - other_.axis).norm()
                        : own.kind == SurfaceKind::torus ? sine_between(own.axis, other_.axis)
                                                         : 0;
    return (own.origin - other_.origin).norm() + std::abs(own.radius - other_.radius) +
               std::abs(own.tube_radius - other_.tube_radius) +
               size * (turn + std::abs(own.slope - other_.slope)) <
           tolerance::least_contact;
  }

  double of_parallel_cylinders() const {
    const Surface& own = face_.surface;
    const double sine = sine_between(own.axis, other_.axis);
    if (own.kind != SurfaceKind::cylinder || sine > parallel_sine) {
      return -infinity;
    }
    const Vec3 middle = own.origin + own.axis * own.axis.dot(face_box().center() - own.origin);
    const double offset = across(middle - other_.origin, other_.axis).norm();
    const double standoff = other_.sense > 0 ? std::abs(offset - own.radius) - other_.radius
                                             : other_.radius - own.radius - offset;
    return standoff - sine * face_box().diagonal().norm();
  }

  bool is_least_on_edges() const {
    const Surface& own = face_.surface;
    if (own.kind == SurfaceKind::plane) {
      const double rate = own.axis.dot(other_.axis);
      const double along = own.axis.dot(own.origin - other_.origin) / rate;
      return std::abs(rate) < axis_in_plane_cosine ||
             !mesh::face_holds(body_, index_, other_.origin + along * other_.axis);
    }
    const bool coaxial = across(own.origin - other_.origin, other_.axis).norm() < tolerance::figure;
    return sine_between(own.axis, other_.axis) * face_box().diagonal().norm() < tolerance::figure &&
           (own.kind == SurfaceKind::cylinder || (own.kind == SurfaceKind::cone && coaxial));
  }

  double at_vertices() const {
    double least = infinity;
    for (const mesh::Vertex& vertex : face_.vertices.of(body_.vertices)) {
      least = std::min(least, at(vertex.point));
    }
    return least;
  }

  double on_segment(const mesh::Segment& segment) const {
    const mesh::Curve& curve = body_.edges[segment.edge].curve;
    const Vec3& start = body_.end(segment, 0);
    const Vec3& end = body_.end(segment, 1);
    const bool round = other_.kind == SurfaceKind::cylinder;
    double least = std::min(at(start), at(end));

    const double sine = sine_between(curve.axis, other_.axis);
    if (curve.kind == mesh::CurveKind::circle && (!round || sine < parallel_sine)) {
      const Vec3 rising = round ? across(curve.centre - other_.origin, other_.axis) : other_.axis;
      const Vec3 lowest =
          curve.centre - other_.sense * curve.radius * across(rising, curve.axis).normalized();
      return std::min(least, at(project(body_, segment, lowest).point));
    }

    if (round && other_.sense > 0) {
      const double share =
          mesh::nearest_share(across(start - other_.origin, other_.axis),
                              across(end - other_.origin, other_.axis), Vec3::Zero());
      least = at(start + share * (end - start));
    }
    const bool in_plane = !round && face_.surface.kind == SurfaceKind::plane;
    return least - segment.sag * (in_plane ? sine_between(face_.surface.axis, other_.axis) : 1);
  }

  double on_edges(double floor) const {
    double least = at_vertices();  // A cone's apex is on no edge.
    for (const std::uint32_t edge : face_.edges.of(body_.face_edges)) {
      for (const mesh::Segment& segment : body_.edges[edge].segments.of(body_.segments)) {
        if (least <= floor) {
          return -infinity;
        }
        least = std::min(least, on_segment(segment));
      }
    }
    return least;
  }

  const mesh::Body& body_;
  std::uint32_t index_;
  const mesh::Face& face_;
  Surface other_;
};

// Each face against the other's surface, the one with fewer vertices first.
std::array<StandoffBound, 2> both_ways(const BodyPair& pair, FacePair faces) {
  const mesh::Face& a = pair.a.faces[faces.a];
  const mesh::Face& b = pair.b.faces[faces.b];
  const StandoffBound of_a(pair.a, faces.a, transformed(pair.a_from_b, b.surface));
  const StandoffBound of_b(pair.b, faces.b, transformed(pair.b_from_a, a.surface));
  if (a.vertices.count <= b.vertices.count) {
    return {of_a, of_b};
  }
  return {of_b, of_a};
}

}  // namespace

double least_gap(const BodyPair& pair, FacePair faces) {
  const auto [first, second] = both_ways(pair, faces);
  const double gap = std::max({first.least(0), first.of_whole(0), second.of_whole(0), 0.0});
  return std::max(gap, second.least(gap));
}

double least_standoff(const mesh::Body& body, std::uint32_t face, const Surface& surface) {
  const StandoffBound bound(body, face, surface);
  return std::max(bound.least(-infinity), bound.of_whole(0));
}

bool stay_apart(const BodyPair& pair, FacePair faces, double tolerance) {
  const std::array<StandoffBound, 2> both = both_ways(pair, faces);
  if (std::max(both[0].of_whole(tolerance), both[1].of_whole(tolerance)) > -tolerance) {
    return true;
  }
  return std::ranges::any_of(both, [&](const StandoffBound& standoff) {
    const double floor = standoff.is_never_flush() ? -tolerance : tolerance::edge_noise;
    return standoff.least(floor) > floor;
  });
}

}  // namespace maquette::interference
