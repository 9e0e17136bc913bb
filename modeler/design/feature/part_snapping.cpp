#include "modeler/design/feature/part_snapping.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/design/sketch/actions.hpp"

namespace maquette::feature {
namespace {

// The nearest of the places that are offered.
struct NearestPlace {
  Vec2 pointer;
  double distance;
  std::optional<sketch::Snap> snap = {};

  void offer(const Vec2& place, const Vec3& on_edge) {
    if ((place - pointer).norm() < distance) {
      distance = (place - pointer).norm();
      snap = {.at = place, .part_edge = on_edge};
    }
  }
};

}  // namespace

sketch::Snap snapped_to_part(sketch::Snap snap, const mesh::Model& part,
                             const sketch::Sketch& sketch, const Vec2& pointer, double reach) {
  if (snap.point) {
    return snap;
  }
  const Pose sketch_from_part = sketch.part_from_sketch.inverse();
  NearestPlace point{pointer, reach};
  NearestPlace line{snap.at, reach};
  for (const mesh::Body& body : part.bodies) {
    for (const mesh::Edge& edge : body.is_exact() && body.role == mesh::Role::solid
                                      ? body.edges
                                      : std::span<const mesh::Edge>()) {
      const std::span<const mesh::Segment> chords = edge.segments.of(body.segments);
      const mesh::Segment& chord = chords[chords.size() / 2];
      const Vec3 start = sketch_from_part * body.end(chords.front(), 0);
      const Vec3 end = sketch_from_part * body.end(chords.back(), 1);
      const Vec3 middle = (body.end(chord, 0) + body.end(chord, 1)) / 2;
      if (edge.curve.kind == mesh::CurveKind::spline ||
          std::max({std::abs(start.z()), std::abs(end.z()),
                    std::abs((sketch_from_part * middle).z())}) > tolerance::recognition) {
        continue;
      }

      const Vec3 on_edge = project(body, chord, middle).point;
      if (edge.curve.kind == mesh::CurveKind::circle) {
        point.offer((sketch_from_part * edge.curve.centre).head<2>(), on_edge);
        continue;
      }
      point.offer(start.head<2>(), on_edge);
      point.offer(end.head<2>(), on_edge);
      const Vec2 way = (end - start).head<2>();
      const double share = way.dot(snap.at - start.head<2>()) / way.squaredNorm();
      line.offer(start.head<2>() + std::clamp(share, 0.0, 1.0) * way, on_edge);
    }
  }
  if (point.snap || snap.on || !line.snap) {
    return point.snap.value_or(snap);
  }

  // A level line stays level if the edge only makes it longer or shorter.
  const Vec2 shift = line.snap->at - snap.at;
  if (std::abs(snap.level == sketch::Kind::horizontal ? shift.y() : shift.x()) <
      tolerance::coincidence) {
    line.snap->level = snap.level;
  }
  return *line.snap;
}

sketch::Words tied_to_part(sketch::Words stroke, std::span<const sketch::Snap> clicks) {
  sketch::Words words;
  for (const sketch::Snap& click : clicks) {
    const auto place = std::ranges::find(stroke, sketch::word_for(click.at));
    if (!click.part_edge || place == stroke.end()) {
      continue;
    }
    *place += "@here";
    const Vec3& on_edge = *click.part_edge;
    const std::string edge = fmt::format("edge@{},{}", sketch::word_for(on_edge.head<2>()),
                                         format_number(on_edge.z(), 9));
    if (std::ranges::count(words, edge) == 0) {
      words.insert(words.end(), {"project", edge, "then"});
    }
  }
  words.insert(words.end(), stroke.begin(), stroke.end());
  return words;
}

}  // namespace maquette::feature
