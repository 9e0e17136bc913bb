#include "modeler/mesh/body.hpp"

#include <algorithm>

namespace maquette::mesh {
namespace {

EdgePoint project_on_arc(const Curve& circle, const Vec3& start, const Vec3& end,
                         const Vec3& point) {
  const Vec3 radial = across(point - circle.centre, circle.axis);
  const Vec3 turned = circle.axis.cross(radial);
  const double past_start = -turned.dot(start - circle.centre);
  const double before_end = turned.dot(end - circle.centre);
  if (past_start > 0 && before_end > 0) {
    return {circle.centre + radial.normalized() * circle.radius, turned,
            past_start / (past_start + before_end)};
  }

  const bool at_start = (point - start).squaredNorm() <= (point - end).squaredNorm();
  const Vec3& nearer = at_start ? start : end;
  return {nearer, circle.axis.cross(nearer - circle.centre), at_start ? 0.0 : 1.0};
}

}  // namespace

Foot project(const Body& body, const Face& face, const Vec3& point, const Vec2& uv) {
  const Surface& surface = face.surface;
  return surface.kind == SurfaceKind::spline
             ? project(body.surface_splines[surface.spline], surface.sense, point, uv)
             : project(surface, point);
}

Foot project(const Body& body, const Triangle& triangle, const Vec3& weights, const Vec3& point) {
  const Face& face = body.faces[body.vertices[triangle.corners[0]].face];
  if (face.surface.kind == SurfaceKind::facets) {
    const Corners corners = body.corners(triangle);
    const Vec3 normal = area_vector(corners).normalized();
    return {point - normal * normal.dot(point - corners[0]), normal};
  }

  Vec2 uv = Vec2::Zero();
  for (int corner = 0; corner < 3; ++corner) {
    uv += weights[corner] * body.vertices[triangle.corners[corner]].uv;
  }
  return project(body, face, point, uv);
}

// A segment's ends are always given as its vertices, not as points of its curve, so that edges
// which meet at a corner agree on where it is.
EdgePoint project(const Body& body, const Segment& segment, const Vec3& point) {
  const Curve& curve = body.edges[segment.edge].curve;
  const Vec3& start = body.end(segment, 0);
  const Vec3& end = body.end(segment, 1);
  if (curve.kind == CurveKind::circle) {
    return project_on_arc(curve, start, end, point);
  }

  const double share = nearest_share(start, end, point);
  if (curve.kind == CurveKind::line) {
    return {share == 1 ? end : start + share * (end - start), end - start, share};
  }

  const auto [first, last] = segment.t;
  double t = share == 1 ? last : first + share * (last - first);
  const CurveJet jet = descend(body.curve_splines[curve.spline], point, t, std::min(first, last),
                               std::max(first, last));
  const Vec3 tangent = jet.dt.dot(end - start) > 0 ? jet.dt : end - start;
  if (t == first || t == last) {
    return {t == first ? start : end, tangent, t == first ? 0.0 : 1.0};
  }
  return {jet.point, tangent, (t - first) / (last - first)};
}

bool is_sound(const Body& body) {
  using std::ranges::all_of;
  const auto fits = [](Run run, const auto& items) {
    return std::size_t{run.first} + run.count <= items.size();
  };
  const auto is_vertex = [&](std::uint32_t index) { return index < body.vertices.size(); };

  const auto sound_face = [&](const Face& face) {
    const Surface& surface = face.surface;
    return fits(face.vertices, body.vertices) && fits(face.triangles, body.triangles) &&
           fits(face.edges, body.face_edges) && face.triangles.count > 0 &&
           face.vertices.count > 0 && face.root < body.triangle_nodes.size() &&
           surface.kind <= SurfaceKind::facets &&
           (surface.kind != SurfaceKind::spline || surface.spline < body.surface_splines.size());
  };
  const auto sound_edge = [&](const Edge& edge) {
    return fits(edge.segments, body.segments) && edge.curve.kind <= CurveKind::spline &&
           (edge.curve.kind != CurveKind::spline || edge.curve.spline < body.curve_splines.size());
  };
  const auto sound_segment = [&](const Segment& segment) {
    return segment.edge < body.edges.size() && all_of(segment.vertices[0], is_vertex) &&
           all_of(segment.vertices[1], is_vertex);
  };
  const auto sound_vertex = [&](const Vertex& vertex) {
    return vertex.point.allFinite() && vertex.face < body.faces.size();
  };
  const auto sound_spline = [](const auto& spline) { return is_sound(spline); };

  return body.role <= Role::construction && !body.faces.empty() && !body.face_nodes.empty() &&
         body.box.sizes().allFinite() && all_of(body.faces, sound_face) &&
         all_of(body.edges, sound_edge) && all_of(body.segments, sound_segment) &&
         all_of(body.vertices, sound_vertex) &&
         all_of(body.triangles,
                [&](const Triangle& one) { return all_of(one.corners, is_vertex); }) &&
         all_of(body.face_edges, [&](std::uint32_t edge) { return edge < body.edges.size(); }) &&
         all_of(body.segment_order, [&](std::uint32_t at) { return at < body.segments.size(); }) &&
         all_of(body.surface_splines, sound_spline) && all_of(body.curve_splines, sound_spline) &&
         is_sound(body.face_nodes, body.faces.size()) &&
         is_sound(body.triangle_nodes, body.triangles.size()) &&
         is_sound(body.segment_nodes, body.segment_order.size());
}

}  // namespace maquette::mesh
