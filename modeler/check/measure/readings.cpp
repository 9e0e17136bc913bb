#include "modeler/check/measure/readings.hpp"

#include "modeler/base/error.hpp"
#include "modeler/geometry/mesh/seams.hpp"

#include <queue>
#include <utility>

namespace maquette::measure {
namespace {

using PickKind = Pick::Kind;
using mesh::CurveKind;
using mesh::SurfaceKind;

constexpr int most_edge_probes = 600;
constexpr double parallel_sine = 1e-6;

Vec3 point_along(const mesh::Body& body, const mesh::Segment& segment, double share) {
  const Vec3& start = body.end(segment, 0);
  return project(body, segment, start + share * (body.end(segment, 1) - start)).point;
}

// An edge's length, and the vector area that it sweeps as seen from a point.
struct Sweep {
  double length = 0;
  Vec3 area = Vec3::Zero();
};

// Each chord adds its triangle with `from`. An arc of angle a adds r² (a - sin a) / 2 as well.
Sweep sweep_of(const mesh::Body& body, const mesh::Edge& edge, const Vec3& from = Vec3::Zero()) {
  const int pieces = edge.curve.kind == CurveKind::spline ? 32 : 1;
  const double radius = edge.curve.radius;
  Sweep sweep;
  for (const mesh::Segment& segment : edge.segments.of(body.segments)) {
    Vec3 last = body.end(segment, 0);
    for (int piece = 1; piece <= pieces; ++piece) {
      const Vec3 next =
          piece == pieces ? body.end(segment, 1) : point_along(body, segment, 1.0 * piece / pieces);
      double length = (next - last).norm();
      sweep.area += (last - from).cross(next - from) / 2;
      if (edge.curve.kind == CurveKind::circle) {
        const double angle = 2 * std::asin(std::min(length / (2 * radius), 1.0));
        length = radius * angle;
        sweep.area += edge.curve.axis * radius * radius * (angle - std::sin(angle)) / 2;
      }
      sweep.length += length;
      last = next;
    }
  }
  return sweep;
}

std::vector<Reading> size_of_plane(const Pick& pick) {
  const mesh::Body& body = *pick.body;
  Sweep total;
  for (const std::uint32_t index : body.faces[pick.index].edges.of(body.face_edges)) {
    const Sweep sweep = sweep_of(body, body.edges[index], pick.point);
    total.length += sweep.length;
    total.area += body.edges[index].faces[0] == pick.index ? sweep.area : Vec3(-sweep.area);
  }
  return {{"Area", total.area.norm(), Reading::Unit::square_millimetre},
          {"Perimeter", total.length}};
}

// A pick in the world.
class PlacedPick {
 public:
  PlacedPick(const assembly::Mockup& mockup, const Pick& picked)
      : pick(picked), world_from_part(mockup.tree().world_from(picked.occurrence)) {
    if (pick.kind == PickKind::face) {
      for (const std::uint32_t face : faces_joined_to(*pick.body, pick.index)) {
        sheets.push_back(face_alone(*pick.body, face));
      }
      const mesh::Surface& surface = pick.body->faces[pick.index].surface;
      is_plane = surface.kind == SurfaceKind::plane;
      const bool is_turned =
          surface.kind == SurfaceKind::cylinder || surface.kind == SurfaceKind::cone;
      const bool has_centre =
          surface.kind == SurfaceKind::sphere || surface.kind == SurfaceKind::torus;
      origin = is_plane || is_turned || has_centre ? std::optional(surface.origin) : std::nullopt;
      axis = is_plane || is_turned ? std::optional(surface.axis) : std::nullopt;
    } else if (pick.is_point()) {
      origin = pick.point;
    } else if (const mesh::Edge& edge = pick.body->edges[pick.index];
               edge.curve.kind == CurveKind::circle) {
      origin = edge.curve.centre;
    } else if (edge.curve.kind == CurveKind::line) {
      const mesh::Segment& chord = pick.body->segments[edge.segments.first];
      origin = pick.point;
      axis = (pick.body->end(chord, 1) - pick.body->end(chord, 0)).normalized();
    }
    origin = origin ? std::optional(world_from_part * *origin) : std::nullopt;
    axis = axis ? std::optional<Vec3>(world_from_part.linear * *axis) : std::nullopt;
  }

  std::span<const mesh::Segment> chords() const {
    return pick.body->edges[pick.index].segments.of(pick.body->segments);
  }

  Gap gap_from(const Vec3& from) const {
    const Vec3 local = world_from_part.inverse() * from;
    Vec3 best = pick.point;
    const auto consider = [&](const Vec3& point) {
      if ((point - local).norm() < (best - local).norm()) {
        best = point;
      }
    };
    for (const mesh::Body& sheet : sheets) {
      consider(mesh::nearest(sheet, local).point);
    }
    for (const mesh::Segment& chord :
         pick.kind == PickKind::edge ? chords() : std::span<const mesh::Segment>()) {
      consider(project(*pick.body, chord, local).point);
    }
    return {from, world_from_part * best, (best - local).norm()};
  }

  // The pick's centre, or the point of its axis that is nearest to `point`.
  Vec3 centre_nearest(const Vec3& point) const {
    return axis ? Vec3(*origin + *axis * axis->dot(point - *origin)) : origin.value();
  }

  Pick pick;
  Pose world_from_part;
  std::vector<mesh::Body> sheets;  ///< The pieces of a picked face.

  // The point, line or plane that stands for the pick, if any.
  std::optional<Vec3> origin;
  std::optional<Vec3> axis;
  bool is_plane = false;
};

// Branch and bound along an edge. The gap changes no faster than one moves along it, which bounds
// each stretch. The stretch with the least bound is halved, and at the end the best place is
// refined.
Gap gap_from_edge(const PlacedPick& edge, const PlacedPick& other) {
  struct Stretch {
    double bound;
    const mesh::Segment* chord;
    double middle;
    double half;
    bool operator<(const Stretch& rival) const { return bound > rival.bound; }
  };

  const mesh::Body& body = *edge.pick.body;
  Gap best = other.gap_from(edge.world_from_part * edge.pick.point);
  std::optional<Stretch> best_stretch;
  const auto probe = [&](const mesh::Segment* chord, double middle, double half) {
    const Gap gap = other.gap_from(edge.world_from_part *
                                   point_along(body, *chord, std::clamp(middle, 0.0, 1.0)));
    const double length = (body.end(*chord, 1) - body.end(*chord, 0)).norm();
    const Stretch stretch{gap.distance - half * length, chord, middle, half};
    if (gap.distance < best.distance - tolerance::coincidence) {
      best = gap;
      best_stretch = stretch;
    }
    return stretch;
  };

  std::priority_queue<Stretch> open;
  for (const mesh::Segment& chord : edge.chords()) {
    open.push(probe(&chord, 0.5, 0.5));
  }
  for (int count = 0; count < most_edge_probes && open.top().bound < best.distance; count += 2) {
    const Stretch whole = open.top();
    open.pop();
    for (const double side : {-0.5, 0.5}) {
      open.push(probe(whole.chord, whole.middle + side * whole.half, whole.half / 2));
    }
  }
  for (int count = 0; best_stretch && count < 30; ++count) {
    const double step = best_stretch->half;
    best_stretch->half /= 2;
    for (const double middle : {best_stretch->middle - step, best_stretch->middle + step}) {
      probe(best_stretch->chord, middle, step / 2);
    }
  }
  return best;
}

Gap gap_between(const PlacedPick& a, const PlacedPick& b) {
  if (a.pick.kind > b.pick.kind) {
    const Gap back = gap_between(b, a);
    return {back.on_b, back.on_a, back.distance};
  }
  if (a.pick.is_point()) {
    return b.gap_from(a.world_from_part * a.pick.point);
  }
  if (a.pick.kind == PickKind::edge) {
    return gap_from_edge(a, b);
  }

  // Of many equal gaps, as between parallel faces, show the one where the first was picked.
  const Gap at_pick = b.gap_from(a.world_from_part * a.pick.point);
  const std::optional<Gap> less =
      least_gap(a.sheets, b.sheets, a.world_from_part.inverse() * b.world_from_part,
                at_pick.distance - 10 * tolerance::figure);
  return less ? Gap{a.world_from_part * less->on_a, a.world_from_part * less->on_b, less->distance}
              : at_pick;
}

// The distance between the points, lines or planes that stand for two picks. Nothing if those are
// not parallel.
std::optional<Reading> offset_between(const PlacedPick& a, const PlacedPick& b) {
  if (!a.origin || !b.origin) {
    return std::nullopt;
  }
  if ((b.is_plane && !a.is_plane) || (b.axis && !a.axis)) {
    return offset_between(b, a);
  }

  const Vec3 offset = *b.origin - *a.origin;
  if (!a.axis) {
    return Reading{"Centres", offset.norm()};
  }
  const double tilt = !b.axis                    ? 0
                      : a.is_plane == b.is_plane ? a.axis->cross(*b.axis).norm()
                                                 : std::abs(a.axis->dot(*b.axis));
  if (tilt > parallel_sine) {
    return std::nullopt;
  }
  return a.is_plane ? Reading{b.is_plane ? "Planes" : "To plane", std::abs(offset.dot(*a.axis))}
                    : Reading{b.axis ? "Axes" : "To axis", across(offset, *a.axis).norm()};
}

}  // namespace

std::string_view title_of(const Pick& pick) {
  constexpr std::array<std::string_view, 7> kinds{"Point", "Corner", "Centre", "Midpoint",
                                                  "",      "",       "Part"};
  constexpr std::array<std::string_view, 3> curves{"Straight edge", "Circular edge", "Curved edge"};
  constexpr std::array<std::string_view, 7> surfaces{"Plane", "Cylinder",    "Cone", "Sphere",
                                                     "Torus", "Curved face", "Face"};
  return pick.kind == PickKind::edge
             ? curves.at(static_cast<int>(pick.body->edges[pick.index].curve.kind))
         : pick.kind == PickKind::face
             ? surfaces.at(static_cast<int>(pick.body->faces[pick.index].surface.kind))
             : kinds.at(static_cast<int>(pick.kind));
}

std::vector<Reading> readings_of(const Pick& pick) {
  if (pick.kind == PickKind::edge) {
    const mesh::Edge& edge = pick.body->edges[pick.index];
    const Reading length{"Length", sweep_of(*pick.body, edge).length};
    return edge.curve.kind == CurveKind::circle
               ? std::vector<Reading>{{"Diameter", 2 * edge.curve.radius}, length}
               : std::vector{length};
  }
  if (pick.kind != PickKind::face) {
    return {};
  }

  const mesh::Surface& surface = pick.body->faces[pick.index].surface;
  switch (surface.kind) {
    case SurfaceKind::plane:
      return size_of_plane(pick);
    case SurfaceKind::cylinder:
    case SurfaceKind::sphere:
      return {{"Diameter", 2 * surface.radius}};
    case SurfaceKind::cone:
      return {
          {"Cone angle", 2 * std::atan(std::abs(surface.slope)) * 180 / pi, Reading::Unit::degree}};
    case SurfaceKind::torus:
      return {{"Radius", surface.tube_radius}, {"Ring", 2 * std::abs(surface.radius)}};
    default:
      return {};
  }
}

Between measure_between(const assembly::Mockup& mockup, const Pick& a, const Pick& b,
                        Progress& progress) {
  if ((a.kind == PickKind::part) != (b.kind == PickKind::part)) {
    throw Error("A whole part can be measured only to another whole part.");
  }
  if (a.kind == PickKind::part) {
    const Distance distance = least_distance(mockup, a.occurrence, b.occurrence, progress);
    Between result{distance.gap, {{"Distance", distance.gap.distance}}, {distance.a, distance.b}};
    result.line = {result.gap.on_a, result.gap.on_b};
    if (distance.depth > 0) {
      result.readings.push_back({"Overlap", distance.depth});
      result.chief = 1;
    }
    return result;
  }

  progress.begin("Measuring");
  const PlacedPick first(mockup, a);
  const PlacedPick second(mockup, b);
  Between result{gap_between(first, second), {}, {a.occurrence, b.occurrence}};
  result.line = {result.gap.on_a, result.gap.on_b};
  result.readings.push_back({"Distance", result.gap.distance});
  if (first.axis && second.axis) {
    const double angle = std::atan2(first.axis->cross(*second.axis).norm(),
                                    std::abs(first.axis->dot(*second.axis))) *
                         180 / pi;
    result.readings.push_back(
        {"Angle", first.is_plane == second.is_plane ? angle : 90 - angle, Reading::Unit::degree});
  }
  const std::optional<Reading> offset = offset_between(first, second);
  if (offset && std::abs(offset->value - result.gap.distance) > 100 * tolerance::figure) {
    result.readings.push_back(*offset);
  }

  const Reading& last = result.readings.back();
  if (last.name == "Axes" || last.name == "Centres") {
    result.chief = result.readings.size() - 1;
    result.line[0] = first.centre_nearest(first.world_from_part * a.point);
    result.line[1] = second.centre_nearest(result.line[0]);
  } else if (result.gap.distance < tolerance::edge_noise && result.readings.size() > 1 &&
             result.readings[1].value > 0) {
    result.chief = 1;
  }
  return result;
}

}  // namespace maquette::measure
