#include "modeler/geometry/mesh/nearest.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/geometry/mesh/ray.hpp"

#include <algorithm>

namespace maquette::mesh {
namespace {

// At a knife's edge the normals nearly cancel. A mean shorter than this cannot tell the side.
constexpr double least_mean_normal = 0.15;

// A point is inside an edge only if the direction to it leads into the face by more than this.
constexpr double least_inward_cosine = 0.02;

// A descent has converged if the offset leans from the normal by no more than this sine.
constexpr double most_foot_lean = 0.01;

// The segments or facets that share the nearest point: more than one at a corner.
template <typename Item>
struct Ties {
  double distance = infinity;
  Vec3 point = Vec3::Zero();
  std::array<Item, 12> items;
  std::size_t count = 0;

  void offer(const Vec3& from, const Vec3& candidate, const Item& item) {
    const double length = (candidate - from).norm();
    const bool same = count > 0 && (candidate - point).norm() <= tolerance::coincidence;
    if (!same && length < distance) {
      distance = length;
      point = candidate;
      count = 0;
    } else if (!same || count == items.size()) {
      return;
    }
    items[count++] = item;
  }

  std::span<const Item> all() const { return {items.data(), count}; }
};

struct EdgeHit {
  const Segment* segment;
  Vec3 tangent;
  double share;
};

// The nearest point on the edges of one face, or on all edges with `no_face`.
Ties<EdgeHit> nearest_edge(const Body& body, const Vec3& point, std::uint32_t face, double reach) {
  Ties<EdgeHit> ties;
  ties.distance = reach;
  if (body.segment_nodes.empty()) {
    return ties;
  }

  walk_near(body.segment_nodes, 0, point, reach, [&](std::uint32_t at) {
    const Segment& segment = body.segments[body.segment_order[at]];
    const Edge& edge = body.edges[segment.edge];
    if (face != no_face && edge.faces[0] != face && edge.faces[1] != face) {
      return;
    }
    if (edge.curve.kind == CurveKind::spline) {
      const Vec3& start = body.end(segment, 0);
      const Vec3& end = body.end(segment, 1);
      const Vec3 on_chord = start + nearest_share(start, end, point) * (end - start);
      if ((on_chord - point).norm() - segment.sag > reach) {
        return;
      }
    }

    const EdgePoint hit = project(body, segment, point);
    ties.offer(point, hit.point, {&segment, hit.tangent, hit.share});
    reach = ties.distance + tolerance::coincidence;
  });
  return ties;
}

Vec3 normal_beside(const Body& body, const EdgeHit& hit, int side) {
  const auto [start, end] = hit.segment->vertices[side];
  return ((1 - hit.share) * body.vertices[start].normal.cast<double>() +
          hit.share * body.vertices[end].normal.cast<double>())
      .normalized();
}

// Decides the side from the normals of all faces that meet at the nearest point. Where they
// disagree, their sum decides along an ordinary edge, and rays at a corner or a knife's edge.
Nearest on_crease(const Body& body, const Vec3& point, const Vec3& foot,
                  std::span<const Vec3> normals, bool is_one_edge) {
  const Vec3 offset = point - foot;
  Vec3 mean = Vec3::Zero();
  std::size_t behind = 0;
  for (const Vec3& normal : normals) {
    mean += normal / static_cast<double>(normals.size());
    behind += offset.dot(normal) < 0 ? 1 : 0;
  }

  const double distance = offset.norm();
  const bool is_clear =
      mean.norm() > least_mean_normal && (is_one_edge || behind == 0 || behind == normals.size());
  bool inside = offset.dot(mean) < 0;
  if (body.role != Role::solid) {
    inside = false;
  } else if (distance > tolerance::figure && !is_clear) {
    inside = mesh_encloses(body, point);
  }

  const double depth = inside ? distance : -distance;
  const bool too_near = distance < tolerance::edge_noise && body.role == Role::solid;
  return {foot, depth, too_near || distance == 0 ? Vec3(-mean.normalized()) : Vec3(offset / depth)};
}

Nearest on_edge(const Body& body, const Vec3& point, const Ties<EdgeHit>& ties) {
  std::array<Vec3, 24> normals;
  std::size_t count = 0;
  bool is_one_edge = true;
  for (const EdgeHit& hit : ties.all()) {
    normals[count++] = normal_beside(body, hit, 0);
    normals[count++] = normal_beside(body, hit, 1);
    is_one_edge = is_one_edge && hit.segment->edge == ties.items[0].segment->edge;
  }

  // An edge with one face is a crack in a solid, and says nothing about sides.
  const auto [left, right] = body.edges[ties.items[0].segment->edge].faces;
  if (is_one_edge && (left == no_face || right == no_face) && body.role == Role::solid) {
    normals[1] = -normals[0];
    count = 2;
  }
  return on_crease(body, point, ties.point, std::span(normals).first(count), is_one_edge);
}

Nearest on_facets(const Body& body, const Vec3& point) {
  Ties<Vec3> ties;
  double reach = infinity;
  walk_near(body.face_nodes, 0, point, reach, [&](std::uint32_t face) {
    walk_near(body.triangle_nodes, body.faces[face].root, point, reach, [&](std::uint32_t at) {
      const Corners corners = body.corners(body.triangles[at]);
      ties.offer(point, blend(corners, nearest_weights(corners, point)),
                 area_vector(corners).normalized());
      reach = ties.distance + tolerance::coincidence;
    });
  });

  Nearest found = on_crease(body, point, ties.point, ties.all(), ties.count == 2);
  if (ties.count == 1 && body.role == Role::solid) {
    found.inward = -ties.items[0];
  }
  return found;
}

// The direction into a face, from those of the tied edges that border it.
Vec3 way_into(const Body& body, std::uint32_t face, const Ties<EdgeHit>& ties) {
  Vec3 sum = Vec3::Zero();
  for (const EdgeHit& hit : ties.all()) {
    const auto [left, right] = body.edges[hit.segment->edge].faces;
    if (left == face || right == face) {
      const int side = left == face ? 0 : 1;
      sum += normal_beside(body, hit, side).cross(hit.tangent).normalized() * (1 - 2 * side);
    }
  }
  return sum;
}

// Whether a point of a face's surface is within the face. The caller knows that no edge is nearer
// to the point than `clear`.
bool holds(const Body& body, std::uint32_t face, const Vec3& on_surface, double clear) {
  // If no triangle is within its sag, the point is off the face.
  double band = -1;
  double reach = tolerance::figure;
  walk_near(body.triangle_nodes, body.faces[face].root, on_surface, reach, [&](std::uint32_t at) {
    if (band >= 0) {
      return;
    }
    const Triangle& triangle = body.triangles[at];
    const Corners corners = body.corners(triangle);
    const double length =
        (blend(corners, nearest_weights(corners, on_surface)) - on_surface).norm();
    if (length <= triangle.sag + tolerance::figure) {
      band = length + body.faces[face].sag + tolerance::figure;
      reach = -1;
    }
  });
  if (band < 0 || band < clear) {
    return band >= 0;
  }

  // Otherwise the point is on the face, unless it lies beyond an edge that is about as near.
  const Ties<EdgeHit> ties = nearest_edge(body, on_surface, face, band);
  return ties.count == 0 || way_into(body, face, ties).dot(on_surface - ties.point) >
                                least_inward_cosine * ties.distance;
}

struct FaceSearch {
  const Body& body;
  const Vec3& point;
  const Ties<EdgeHit>& edge;  // The nearest point on any edge.
  double distance;
  std::uint32_t face = no_face;
  Foot foot{};

  void take(std::uint32_t index, const Foot& candidate) {
    distance = (candidate.point - point).norm();
    face = index;
    foot = candidate;
  }

  // Whether the foot `on_surface` is within a face. On a plane, the edge nearest to the point is
  // also nearest to its foot, and usually decides alone if it borders the face. That shortcut is
  // skipped if the list of ties is full, since some edges may then be missing.
  bool is_on(std::uint32_t index, const Vec3& on_surface, double height) const {
    if (body.faces[index].surface.kind == SurfaceKind::plane && edge.count < edge.items.size()) {
      const Vec3 offset = on_surface - edge.point;
      const double inward = way_into(body, index, edge).dot(offset);
      if (std::abs(inward) > 0.5 * offset.norm() + tolerance::edge_noise) {
        return inward > 0;
      }
    }
    return holds(body, index, on_surface, edge.distance - height);
  }

  void offer(std::uint32_t index, const Foot& candidate) {
    const double height = (candidate.point - point).norm();
    if (height < distance && is_on(index, candidate.point, height)) {
      take(index, candidate);
    }
  }

  // A spline may have several locally nearest points. Each lies over a triangle that is nearly
  // as close as the closest, so start a descent from each separate cluster of those.
  void search_spline(std::uint32_t index) {
    struct Start {
      double distance;
      const Triangle* triangle;
      Vec3 weights;
      Vec3 point;
    };
    thread_local std::vector<Start> starts;
    starts.clear();

    double reach = distance;
    walk_near(body.triangle_nodes, body.faces[index].root, point, reach, [&](std::uint32_t at) {
      const Triangle& triangle = body.triangles[at];
      const Corners corners = body.corners(triangle);
      const Vec3 weights = nearest_weights(corners, point);
      const Vec3 on_mesh = blend(corners, weights);
      const double length = (on_mesh - point).norm();
      if (length - triangle.sag <= reach) {
        starts.push_back({length, &triangle, weights, on_mesh});
        reach = std::min(reach, length + triangle.sag);
      }
    });
    std::ranges::sort(starts, {}, &Start::distance);

    std::size_t tried = 0;
    for (std::size_t at = 0; at < starts.size(); ++at) {
      const Start start = starts[at];
      const double sag = start.triangle->sag;
      const auto is_beside = [&](const Start& other) {
        return (other.point - start.point).norm() < 0.5 * start.distance + 3 * sag;
      };
      if (start.distance - sag >= distance ||
          std::ranges::any_of(std::span(starts).first(tried), is_beside)) {
        continue;
      }
      std::swap(starts[tried++], starts[at]);

      const Foot found = project(body, *start.triangle, start.weights, point);
      const Vec3 offset = point - found.point;
      if (across(offset, found.normal).norm() <=
          most_foot_lean * offset.norm() + 10 * tolerance::figure) {
        offer(index, found);
      }
      if (start.distance + 2 * sag < distance) {  // The descent went astray.
        take(index,
             {start.point, area_vector(body.corners(*start.triangle)).normalized(), found.uv});
      }
    }
  }
};

}  // namespace

bool face_holds(const Body& body, std::uint32_t face, const Vec3& on_surface) {
  return holds(body, face, on_surface, 0);
}

// The nearest point is either on an edge or the foot of a perpendicular within a face. The nearest
// edge is found first, and its distance bounds the search among the faces.
Nearest nearest(const Body& body, const Vec3& point) {
  if (!body.is_exact()) {
    return on_facets(body, point);
  }

  const Ties<EdgeHit> edge = nearest_edge(body, point, no_face, infinity);
  FaceSearch search{body, point, edge, edge.distance};
  walk_near(body.face_nodes, 0, point, search.distance, [&](std::uint32_t face) {
    const Surface& surface = body.faces[face].surface;
    if (surface.kind == SurfaceKind::spline) {
      search.search_spline(face);
    } else if (surface.kind != SurfaceKind::facets) {
      search.offer(face, project(surface, point));
    }
  });

  if (search.face == no_face) {
    return edge.count > 0 ? on_edge(body, point, edge) : on_facets(body, point);
  }
  const Foot& foot = search.foot;
  const bool behind = foot.normal.dot(point - foot.point) < 0;
  if (behind && body.role != Role::solid) {
    return {foot.point, -search.distance, foot.normal, search.face, foot.uv};
  }
  return {foot.point, behind ? search.distance : -search.distance, -foot.normal, search.face,
          foot.uv};
}

bool mesh_admits_ball(const Body& body, const Vec3& centre, double radius) {
  bool cut = false;
  bool unsure_of_side = false;
  walk_near(body.face_nodes, 0, centre, radius, [&](std::uint32_t face) {
    walk_near(body.triangle_nodes, body.faces[face].root, centre, radius, [&](std::uint32_t at) {
      const Triangle& triangle = body.triangles[at];
      const Corners corners = body.corners(triangle);
      const double length = (blend(corners, nearest_weights(corners, centre)) - centre).norm();
      const double sag = std::max(triangle.sag, body.faces[face].sag);
      cut = cut || length + sag + tolerance::edge_noise < radius;
      unsure_of_side = unsure_of_side || length <= sag;
    });
  });
  return !cut && (unsure_of_side || mesh_encloses(body, centre));
}

Foot face_sample(const Body& body, const Face& face) {
  const std::span<const Triangle> triangles = face.triangles.of(body.triangles);
  const Triangle* largest = triangles.data();
  double most = 0;
  for (const Triangle& triangle : triangles) {
    if (const double size = area_vector(body.corners(triangle)).squaredNorm(); size > most) {
      most = size;
      largest = &triangle;
    }
  }
  const auto middle_of = [&](const Triangle& triangle) {
    const Vec3 middle = Vec3::Constant(1.0 / 3);
    return project(body, triangle, middle, blend(body.corners(triangle), middle));
  };

  // In a face that is narrower than its sag, a triangle may lie mostly beyond a curved edge.
  const auto is_within = [&](const Triangle& triangle) {
    const Corners corners = body.corners(triangle);
    const double outline = (corners[1] - corners[0]).norm() + (corners[2] - corners[1]).norm() +
                           (corners[0] - corners[2]).norm();
    return area_vector(corners).norm() > 3 * face.sag * outline ||
           face_holds(body, body.vertices[triangle.corners[0]].face, middle_of(triangle).point);
  };
  if (is_within(*largest)) {
    return middle_of(*largest);
  }
  const auto other = std::ranges::find_if(triangles, is_within);
  return middle_of(other != triangles.end() ? *other : *largest);
}

}  // namespace maquette::mesh
