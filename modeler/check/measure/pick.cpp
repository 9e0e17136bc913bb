#include "modeler/check/measure/pick.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/geometry/mesh/nearest.hpp"
#include "modeler/geometry/mesh/seams.hpp"

#include <utility>

namespace maquette::measure {
namespace {

using PickKind = Pick::Kind;

// Changes a pick into one of the nearest edge or its corner, if that is within `radius`.
void snap_to_edge(Pick& pick, double radius, Snap snap) {
  const mesh::Body& body = *pick.body;
  const Vec3 clicked = pick.point;
  const mesh::Segment* nearest = nullptr;
  double reach = radius;
  mesh::walk_near(body.segment_nodes, 0, clicked, reach, [&](std::uint32_t at) {
    const mesh::Segment& segment = body.segments[body.segment_order[at]];
    const Vec3 point = project(body, segment, clicked).point;
    if ((point - clicked).norm() < reach && !is_seam(body, body.edges[segment.edge])) {
      reach = (point - clicked).norm();
      nearest = &segment;
      pick.point = point;
    }
  });
  if (nearest == nullptr) {
    return;
  }

  // A mesh has no edges but its creases, each a line of its own.
  const mesh::Edge& edge = body.edges[nearest->edge];
  const auto chords = body.is_exact() ? edge.segments.of(body.segments) : std::span(nearest, 1);
  const std::array ends{body.end(chords.front(), 0), body.end(chords.back(), 1)};
  const Vec3& corner = (ends[0] - clicked).norm() < (ends[1] - clicked).norm() ? ends[0] : ends[1];
  const Vec3 middle = (ends[0] + ends[1]) / 2;
  const bool is_circle = edge.curve.kind == mesh::CurveKind::circle;

  // The ends of an arc are mostly where an exporter split a circle.
  if (!is_circle && (corner - clicked).norm() < std::min(radius, (corner - middle).norm() / 2)) {
    std::tie(pick.kind, pick.point) = std::pair(PickKind::corner, corner);
  } else if (snap == Snap::features && body.is_exact()) {
    std::tie(pick.kind, pick.index) = std::pair(PickKind::edge, nearest->edge);
  } else if (is_circle) {
    std::tie(pick.kind, pick.point) = std::pair(PickKind::centre, edge.curve.centre);
  } else if (edge.curve.kind == mesh::CurveKind::line && (middle - clicked).norm() < radius) {
    std::tie(pick.kind, pick.point) = std::pair(PickKind::middle, middle);
  } else {
    pick.kind = PickKind::point;
  }
}

}  // namespace

Pick pick_at(const assembly::Mockup& mockup, assembly::Occurrence occurrence, const Vec3& point,
             double radius, Snap snap) {
  const assembly::Tree& tree = mockup.tree();
  Pick pick{PickKind::part, occurrence, nullptr, 0, tree.world_from(occurrence).inverse() * point};
  const mesh::Model* model = mockup.model(tree.use_of(occurrence).part);
  if (snap == Snap::parts || model == nullptr) {
    return pick;
  }

  mesh::Nearest found{.depth = infinity};
  for (const mesh::Body& body : model->bodies) {
    const mesh::Nearest near = mesh::nearest(body, pick.point);
    if (body.role != mesh::Role::construction && std::abs(near.depth) < std::abs(found.depth)) {
      found = near;
      pick.body = &body;
    }
  }

  pick.kind = PickKind::point;
  // What was clicked is a triangle, which lies inside a face that bulges.
  const double sag = found.face != mesh::no_face ? pick.body->faces[found.face].sag : 0;
  if (found.depth > radius + sag + tolerance::contact) {
    return pick;
  }
  pick.point = found.point;
  if (snap == Snap::features && found.face != mesh::no_face) {
    std::tie(pick.kind, pick.index) = std::pair(PickKind::face, found.face);
  }
  if (!pick.body->segment_nodes.empty()) {
    snap_to_edge(pick, radius, snap);
  }
  return pick;
}

std::vector<std::array<Vec3, 2>> outline_of(const Pick& pick) {
  std::vector<std::array<Vec3, 2>> chords;
  if (pick.kind != PickKind::edge && pick.kind != PickKind::face) {
    return chords;
  }
  const mesh::Body& body = *pick.body;
  const auto add = [&](const mesh::Edge& edge) {
    for (const mesh::Segment& segment : edge.segments.of(body.segments)) {
      chords.push_back({body.end(segment, 0), body.end(segment, 1)});
    }
  };
  if (pick.kind == PickKind::edge) {
    add(body.edges[pick.index]);
    return chords;
  }
  for (const std::uint32_t face : faces_joined_to(body, pick.index)) {
    for (const std::uint32_t edge : body.faces[face].edges.of(body.face_edges)) {
      if (!is_seam(body, body.edges[edge])) {
        add(body.edges[edge]);
      }
    }
  }
  return chords;
}

mesh::Body face_alone(const mesh::Body& body, std::uint32_t face) {
  const mesh::Face& source = body.faces[face];
  mesh::Body sheet;
  sheet.role = mesh::Role::sheet;
  mesh::Face& copy = sheet.faces.emplace_back(source);
  copy.vertices.first = copy.triangles.first = 0;
  if (source.surface.kind == mesh::SurfaceKind::spline) {
    sheet.surface_splines.push_back(body.surface_splines[std::exchange(copy.surface.spline, 0)]);
  }

  for (const mesh::Vertex& vertex : source.vertices.of(body.vertices)) {
    sheet.vertices.emplace_back(vertex).face = 0;
  }
  for (const mesh::Triangle& triangle : source.triangles.of(body.triangles)) {
    for (std::uint32_t& corner : sheet.triangles.emplace_back(triangle).corners) {
      corner -= source.vertices.first;
    }
  }

  for (const std::uint32_t index : source.edges.of(body.face_edges)) {
    mesh::Edge& edge = sheet.edges.emplace_back(body.edges[index]);
    const int side = edge.faces[0] == face ? 0 : 1;
    for (mesh::Segment segment : edge.segments.of(body.segments)) {
      const auto [start, end] = segment.vertices[side];
      segment.vertices.fill({start - source.vertices.first, end - source.vertices.first});
      segment.edge = static_cast<std::uint32_t>(sheet.edges.size() - 1);
      sheet.segments.push_back(segment);
    }
    edge.segments.first = static_cast<std::uint32_t>(sheet.segments.size()) - edge.segments.count;
    edge.faces[side] = 0;
    edge.faces[1 - side] = mesh::no_face;
    if (edge.curve.kind == mesh::CurveKind::spline) {
      sheet.curve_splines.push_back(body.curve_splines[edge.curve.spline]);
      edge.curve.spline = static_cast<std::uint32_t>(sheet.curve_splines.size() - 1);
    }
  }
  finish(sheet);
  return sheet;
}

}  // namespace maquette::measure
