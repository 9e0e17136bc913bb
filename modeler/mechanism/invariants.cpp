#include "modeler/mechanism/invariants.hpp"

#include "modeler/check/interference/face_bounds.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// A slide keeps many gauges. Those of the largest faces are used.
constexpr std::size_t most_gauges = 12;

// A motion that turns by less than this, in radians, has no axis to speak of.
constexpr double least_turn = 1e-7;

Range range_of(const Axis& axis, bool is_radial, const mesh::Corners& corners, double sag) {
  if (!is_radial) {
    const auto [low, high] = std::minmax(
        {axis.height_of(corners[0]), axis.height_of(corners[1]), axis.height_of(corners[2])});
    return {low - sag, high + sag};
  }
  mesh::Corners flat;
  std::ranges::transform(corners, flat.begin(), [&](const Vec3& corner) {
    return across(corner - axis.origin, axis.direction);
  });
  return {mesh::blend(flat, mesh::nearest_weights(flat, Vec3::Zero())).norm() - sag,
          std::max({flat[0].norm(), flat[1].norm(), flat[2].norm()}) + sag};
}

double gap_between(const Range& one, const Range& other) {
  return std::max(one.low - other.high, other.low - one.high);
}

Range within(const Range& range, const Range& bounds) {
  return {std::max(range.low, bounds.low), std::min(range.high, bounds.high)};
}

}  // namespace

Invariants::Invariants(const PartPair& pair, const Track& track, double tolerance)
    : pair_(pair),
      drift_(std::max(tolerance / 10, tolerance::figure)),
      a_from_b_(pair.a_from_b(track.motions_at(track.start()))),
      region_(transformed(a_from_b_, pair.b.member.box)) {
  const Pose b_from_a = a_from_b_.inverse();
  for (const Stretch& stretch : track.stretches()) {
    for (const double time : {stretch.middle(), stretch.to}) {
      motions_.push_back(pair.a_from_b(track.motions_at(time)) * b_from_a);
    }
  }
  find_gauges();
}

const mesh::Body& Invariants::body_of(const FaceOf& face) const {
  return (face.is_of_b ? pair_.b : pair_.a).bodies()[face.body];
}

bool Invariants::keeps(const Gauge& gauge, const Box& box) const {
  const Axis& axis = gauge.axis;
  const Vec3 middle = gauge.is_radial ? axis.at(axis.height_of(box.center())) : Vec3(box.center());
  const double size = box.diagonal().norm() / 2 + (box.center() - middle).norm();
  return std::ranges::all_of(motions_, [&](const Pose& motion) {
    const Vec3 shift = motion * middle - middle;
    return (motion.linear * axis.direction - axis.direction).norm() * size +
               (gauge.is_radial ? across(shift, axis.direction).norm()
                                : std::abs(shift.dot(axis.direction))) <=
           drift_;
  });
}

bool Invariants::keeps(const mesh::Surface& surface, const Box& box) const {
  const Axis axis{surface.origin, surface.axis};
  using enum mesh::SurfaceKind;
  switch (surface.kind) {
    case plane:
    case cylinder:
      return keeps(Gauge{axis, surface.kind == cylinder}, box);
    case cone:
    case torus:
      return keeps(Gauge{axis, false}, box) && keeps(Gauge{axis, true}, box);
    case sphere:
      return std::ranges::all_of(motions_, [&](const Pose& motion) {
        return (motion * axis.origin - axis.origin).norm() <= drift_;
      });
    default:
      return false;
  }
}

void Invariants::add_gauge(const Gauge& gauge) {
  const bool is_known = std::ranges::any_of(gauges_, [&](const Gauge& other) {
    return other.is_radial == gauge.is_radial &&
           other.axis.direction.cross(gauge.axis.direction).norm() < least_turn &&
           (!gauge.is_radial || other.axis.radius_of(gauge.axis.origin) < tolerance::figure);
  });
  if (!is_known && gauges_.size() < most_gauges && keeps(gauge, region_)) {
    gauges_.push_back(gauge);
  }
}

// If the parts turn against each other, only the axis of that turn can be kept. The point c of the
// axis of a turn by θ about n with the shift t is (t + cot(θ/2) n × t) / 2.
void Invariants::find_gauges() {
  const Pose& most = *std::ranges::min_element(
      motions_, {}, [](const Pose& motion) { return motion.linear.trace(); });
  if (const Eigen::AngleAxisd turn(most.linear); turn.angle() > least_turn) {
    const Vec3 shift = across(most.origin, turn.axis());
    const Axis axis{(shift + turn.axis().cross(shift) / std::tan(turn.angle() / 2)) / 2,
                    turn.axis()};
    add_gauge({axis, false});
    add_gauge({axis, true});
    is_a_turn_ = gauges_.size() == 2;
    return;
  }

  std::vector<std::pair<double, mesh::Surface>> surfaces;
  for (const bool is_of_b : {false, true}) {
    for (const mesh::Body& body : (is_of_b ? pair_.b : pair_.a).bodies()) {
      for (const mesh::Face& face : body.faces) {
        if (face.surface.kind <= mesh::SurfaceKind::cylinder) {
          surfaces.emplace_back(body.triangle_nodes[face.root].box().diagonal().norm(),
                                is_of_b ? transformed(a_from_b_, face.surface) : face.surface);
        }
      }
    }
  }
  std::ranges::stable_sort(surfaces, std::greater(), &std::pair<double, mesh::Surface>::first);
  for (const auto& [size, surface] : surfaces) {
    add_gauge({{surface.origin, surface.axis}, surface.kind == mesh::SurfaceKind::cylinder});
  }
}

Invariants::Facts& Invariants::facts_of(const FaceOf& face) {
  const auto [entry, is_new] = facts_.try_emplace(
      (std::uint64_t{face.body} << 33) | (std::uint64_t{face.face} << 1) | (face.is_of_b ? 1 : 0));
  if (is_new) {
    const mesh::Body& body = body_of(face);
    const mesh::Face& own = body.faces[face.face];
    entry->second.is_active =
        !keeps(transformed(a_from(face), own.surface),
               transformed(a_from(face), body.triangle_nodes[own.root].box()));
  }
  return entry->second;
}

// The mesh gives a range that is too wide by its sag. The exact surface narrows that where it has a
// closed form.
const std::vector<Range>& Invariants::ranges_of(const FaceOf& face) {
  std::vector<Range>& ranges = facts_of(face).ranges;
  const mesh::Body& body = body_of(face);
  for (std::size_t at = ranges.size(); at < gauges_.size(); ++at) {
    const bool is_radial = gauges_[at].is_radial;
    const Axis axis = transformed(a_from(face).inverse(), gauges_[at].axis);
    Range range{infinity, -infinity};
    for (const mesh::Triangle& triangle : body.faces[face.face].triangles.of(body.triangles)) {
      const Range own = range_of(axis, is_radial, body.corners(triangle), triangle.sag);
      range = {std::min(range.low, own.low), std::max(range.high, own.high)};
    }
    mesh::Surface zero{.kind = is_radial ? mesh::SurfaceKind::cylinder : mesh::SurfaceKind::plane,
                       .origin = axis.origin,
                       .axis = axis.direction};
    const double low = interference::least_standoff(body, face.face, zero);
    zero.sense = -1;
    ranges.push_back(within(range, {low, -interference::least_standoff(body, face.face, zero)}));
  }
  return ranges;
}

double Invariants::separation_by(const auto& gap_in) const {
  if (is_a_turn_) {
    const Vec2 gaps(gap_in(0), gap_in(1));
    return gaps.minCoeff() > 0 ? gaps.norm() : gaps.maxCoeff();
  }
  double most = -infinity;
  for (std::size_t at = 0; at < gauges_.size(); ++at) {
    most = std::max(most, gap_in(at));
  }
  return most;
}

double Invariants::separation_of(const FaceOf& a, const FaceOf& b) {
  const std::vector<Range>& of_a = ranges_of(a);
  const std::vector<Range>& of_b = ranges_of(b);
  return separation_by([&](std::size_t at) { return gap_between(of_a[at], of_b[at]); });
}

double Invariants::separation_of(const FaceOf& a, const mesh::Corners& of_a, double sag_a,
                                 const FaceOf& b, const mesh::Corners& of_b, double sag_b) {
  const std::vector<Range>& whole_a = ranges_of(a);
  const std::vector<Range>& whole_b = ranges_of(b);
  return separation_by([&](std::size_t at) {
    const auto& [axis, is_radial] = gauges_[at];
    return gap_between(within(range_of(axis, is_radial, of_a, sag_a), whole_a[at]),
                       within(range_of(axis, is_radial, of_b, sag_b), whole_b[at]));
  });
}

}  // namespace maquette::mechanism
