// What a body derives from its mesh and exact geometry: sags, boxes and trees.
#include "modeler/base/tolerances.hpp"
#include "modeler/mesh/body.hpp"

#include <algorithm>
#include <unordered_map>

namespace maquette::mesh {
namespace {

// Sags are sampled, and the true peak lies between the samples.
constexpr double sampling_margin = 1.25;

constexpr std::uint32_t leaf_size = 2;

std::uint64_t side_key(std::uint32_t a, std::uint32_t b) {
  return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
}

Box padded(Box box, double by) {
  box.min().array() -= by;
  box.max().array() += by;
  return box;
}

double segment_sag(const Body& body, const Segment& segment) {
  const Curve& curve = body.edges[segment.edge].curve;
  const Vec3& start = body.end(segment, 0);
  const Vec3& end = body.end(segment, 1);
  if (curve.kind != CurveKind::spline) {
    const Vec3 middle = (start + end) / 2;
    return (project(body, segment, middle).point - middle).norm();
  }

  double sag = 0;
  constexpr int samples = 8;
  for (int sample = 0; sample <= samples; ++sample) {
    const double t = segment.t[0] + (segment.t[1] - segment.t[0]) * sample / samples;
    const Vec3 point = evaluate(body.curve_splines[curve.spline], t).point;
    sag = std::max(sag, (start + nearest_share(start, end, point) * (end - start) - point).norm());
  }
  return sag * sampling_margin;
}

double surface_sag(const Body& body, const Face& face, const Triangle& triangle) {
  if (face.surface.kind == SurfaceKind::facets) {
    return 0;
  }

  const Corners corners = body.corners(triangle);
  const auto miss = [&](const Vec3& weights) {
    const Vec3 point = blend(corners, weights);
    return (project(body, triangle, weights, point).point - point).norm();
  };

  double sag = miss(Vec3::Constant(1.0 / 3));
  for (int corner = 0; corner < 3; ++corner) {
    const Vec3 from = Vec3::Unit(corner);
    const Vec3 to = Vec3::Unit((corner + 1) % 3);
    sag = std::max({sag, miss(from), miss(0.25 * from + 0.75 * to), miss(0.75 * from + 0.25 * to),
                    miss((from + to) / 2)});
  }
  return sag * sampling_margin;
}

void measure_sags(Body& body) {
  std::unordered_map<std::uint64_t, float> side_sags;
  for (Segment& segment : body.segments) {
    segment.sag = static_cast<float>(segment_sag(body, segment) + tolerance::coincidence);
    for (const auto& [start, end] : segment.vertices) {
      side_sags[side_key(start, end)] = segment.sag;
    }
  }

  for (Face& face : body.faces) {
    for (Triangle& triangle :
         std::span(body.triangles).subspan(face.triangles.first, face.triangles.count)) {
      triangle.sag = static_cast<float>(surface_sag(body, face, triangle) + tolerance::coincidence);
      for (int corner = 0; corner < 3; ++corner) {
        const auto side =
            side_sags.find(side_key(triangle.corners[corner], triangle.corners[(corner + 1) % 3]));
        if (side != side_sags.end()) {
          triangle.sag = std::max(triangle.sag, side->second);
        }
      }
      face.sag = std::max(face.sag, triangle.sag);
    }
  }
}

// A plane bulges only within itself, and a cylinder not along its axis unless an edge does.
// Keeping such boxes flat is what lets faces that merely come near be told apart early.
Box triangle_box(const Body& body, const Face& face, const Triangle& triangle) {
  Box box;
  for (const Vec3& corner : body.corners(triangle)) {
    box.extend(corner);
  }
  if (face.surface.kind != SurfaceKind::plane) {
    return padded(box, triangle.sag);
  }

  const Vec3 within = (1 - face.surface.axis.array().square()).max(0).sqrt() * triangle.sag;
  for (const Vec3& corner : body.corners(triangle)) {
    box.extend(project(face.surface, corner).point);
  }
  return padded(Box(box.min() - within, box.max() + within), tolerance::coincidence);
}

void build_face_trees(Body& body) {
  std::vector<Box> face_boxes;
  for (Face& face : body.faces) {
    const auto span = face.triangles.of(body.triangles);
    const std::vector<Triangle> triangles(span.begin(), span.end());
    std::vector<Box> boxes;
    boxes.reserve(triangles.size());
    Box& face_box = face_boxes.emplace_back();
    for (const Triangle& triangle : triangles) {
      face_box.extend(boxes.emplace_back(triangle_box(body, face, triangle)));
    }
    body.box.extend(face_box);

    face.root = static_cast<std::uint32_t>(body.triangle_nodes.size());
    std::uint32_t at = face.triangles.first;
    for (const std::uint32_t from : build_tree(body.triangle_nodes, boxes, leaf_size, at)) {
      body.triangles[at++] = triangles[from];
    }
  }

  const std::vector<std::uint32_t> order = build_tree(body.face_nodes, face_boxes, 1);
  for (Node& node : body.face_nodes) {
    if (node.count > 0) {
      node.first = order[node.first];
    }
  }
}

void build_segment_tree(Body& body) {
  std::vector<Box> boxes;
  boxes.reserve(body.segments.size());
  for (const Segment& segment : body.segments) {
    boxes.push_back(padded(Box(body.end(segment, 0)).extend(body.end(segment, 1)), segment.sag));
  }
  if (!boxes.empty()) {
    body.segment_order = build_tree(body.segment_nodes, boxes, leaf_size);
  }
}

void list_face_edges(Body& body) {
  std::vector<std::vector<std::uint32_t>> lists(body.faces.size());
  for (std::uint32_t edge = 0; edge < body.edges.size(); ++edge) {
    for (const std::uint32_t face : body.edges[edge].faces) {
      if (face != no_face) {
        lists[face].push_back(edge);
      }
    }
  }

  for (std::size_t face = 0; face < lists.size(); ++face) {
    body.faces[face].edges = {static_cast<std::uint32_t>(body.face_edges.size()),
                              static_cast<std::uint32_t>(lists[face].size())};
    body.face_edges.insert(body.face_edges.end(), lists[face].begin(), lists[face].end());
  }
}

}  // namespace

void finish(Body& body) {
  measure_sags(body);
  build_face_trees(body);
  build_segment_tree(body);
  list_face_edges(body);
}

}  // namespace maquette::mesh
