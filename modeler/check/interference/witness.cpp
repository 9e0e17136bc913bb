#include "modeler/check/interference/witness.hpp"

#include "modeler/check/interference/face_bounds.hpp"
#include "modeler/check/interference/sleeved_faces.hpp"

#include <algorithm>
#include <queue>

namespace maquette::interference {
namespace {

// A solid may fit in another if its volume is at most this factor larger.
constexpr double volume_slack = 1.01;

// Two surfaces face each other if their normals are opposed within about 25 degrees.
constexpr double facing_cosine = 0.9;

// A climb gives up unless it can beat the best ball by this factor.
constexpr double worthwhile_factor = 1.002;

// A cell is searched only if it could beat the best ball by this factor.
constexpr double worthwhile_cell = 1.02;

// A climb starts from a cell whose middle already fits this share of the best ball.
constexpr double promising_share = 0.6;

// The effort that goes into a depth.
constexpr std::size_t spread_starts = 16;
constexpr std::size_t most_face_starts = 400;
constexpr std::size_t most_seeds = 20'000;
constexpr int seeds_across = 6;
constexpr int most_cells = 64;

// The mesh is an independent check on the exact geometry, which a damaged face could mislead.
bool is_confirmed(const Room& room, const Ball& ball) {
  const BodyPair& pair = room.pair;
  return mesh::mesh_admits_ball(pair.a, ball.centre, ball.radius) &&
         (room.outside_b ||
          mesh::mesh_admits_ball(pair.b, pair.b_from_a * ball.centre, ball.radius));
}

// A point on each solid, if it may be inside the other.
std::vector<Vec3> held_points(const BodyPair& pair, double tolerance) {
  std::vector<Vec3> points;
  const auto fits_in = [&](const mesh::Body& inner, const mesh::Body& outer,
                           const Pose& outer_from_inner) {
    return inner.mass.volume < volume_slack * outer.mass.volume &&
           outer.box.exteriorDistance(outer_from_inner * inner.vertices.front().point) <=
               tolerance &&
           outer.box.exteriorDistance(outer_from_inner * inner.vertices.back().point) <= tolerance;
  };
  if (fits_in(pair.a, pair.b, pair.b_from_a)) {
    points.push_back(mesh::face_sample(pair.a, pair.a.faces.front()).point);
  }
  if (fits_in(pair.b, pair.a, pair.a_from_b)) {
    points.push_back(pair.a_from_b * mesh::face_sample(pair.b, pair.b.faces.front()).point);
  }
  return points;
}

// Sleeves may hide every crossing while a face is sunk in the other solid, as when a screw bottoms
// out. These points catch that case.
std::vector<Vec3> points_on_near_faces(const BodyPair& pair) {
  const Box near = pair.common_box();
  std::vector<Vec3> points;
  for (const auto& [body, a_from_body] : {std::pair(&pair.a, Pose{}), {&pair.b, pair.a_from_b}}) {
    for (const mesh::Face& face : body->faces) {
      if (near.intersects(transformed(a_from_body, body->triangle_nodes[face.root].box()))) {
        points.push_back(a_from_body * mesh::face_sample(*body, face).point);
      }
    }
  }
  return points;
}

// How thick the overlap at a seed is, going by the two faces' surfaces alone, if they face each
// other. It picks the thick side of a crescent.
double thickness_at(const BodyPair& pair, FacePair faces, const Vec3& place) {
  const mesh::Surface& a = pair.a.faces[faces.a].surface;
  const mesh::Surface b = transformed(pair.a_from_b, pair.b.faces[faces.b].surface);
  if (a.kind >= mesh::SurfaceKind::spline || b.kind >= mesh::SurfaceKind::spline) {
    return 0;
  }
  const mesh::Foot on_a = project(a, place);
  const mesh::Foot on_b = project(b, place);
  return on_a.normal.dot(on_b.normal) > -facing_cosine
             ? 0
             : on_a.normal.dot(on_a.point - place) + on_b.normal.dot(on_b.point - place);
}

// Where to start climbs for the depth: one place for each pair of faces that meet, since each may
// bound an overlap of its own, and a few more spread over the rest.
std::vector<Vec3> depth_starts(const BodyPair& pair, double tolerance) {
  std::vector<Vec3> starts;
  std::vector<Vec3> seeds;
  walk_faces(pair, tolerance, [&](FacePair faces) {
    if (stay_apart(pair, faces, tolerance)) {
      return;
    }

    std::optional<Vec3> best;
    double thickest = -infinity;
    double reach = tolerance;
    walk_some_seeds(pair, faces, reach, seeds_across, [&](const Seed& seed) {
      const double thickness = thickness_at(pair, faces, seed.place);
      if (thickness > thickest) {
        thickest = thickness;
        best = seed.place;
      }
      seeds.push_back(seed.place);
      if (seeds.size() >= most_seeds) {
        reach = -infinity;
      }
    });
    if (best && starts.size() < most_face_starts) {
      starts.push_back(*best);
    }
  });

  add_spread(starts, seeds, spread_starts);
  return starts;
}

class DepthSearch {
 public:
  DepthSearch(const BodyPair& pair, Ball known)
      : room_{pair}, box_(pair.common_box()), best_(std::move(known)) {}

  const Ball& best() const { return best_; }

  void climb_from(const Vec3& start, double floor_factor = worthwhile_factor,
                  double least_gain = 1) {
    const Ball ball = climb(room_, start,
                            {2 * best_.radius, box_.diagonal().norm(), floor_factor * best_.radius,
                             infinity, least_gain});
    if (ball.radius > best_.radius && is_confirmed(room_, ball)) {
      best_ = ball;
    }
  }

  // The thickest place of a bulky overlap may be far from where any faces cross, so this is branch
  // and bound over the common box. Depth changes no faster than position, so no ball centred in a
  // cell is larger than the one at its middle plus half its diagonal.
  void search_interior() {
    struct Cell {
      double bound;
      Box box;
      bool operator<(const Cell& other) const { return bound < other.bound; }
    };

    std::priority_queue<Cell> cells;
    cells.push({infinity, box_});
    for (int count = 0; count < most_cells && !cells.empty(); ++count) {
      const Cell cell = cells.top();
      cells.pop();
      if (cell.bound < worthwhile_cell * best_.radius ||
          box_.sizes().minCoeff() < 2 * worthwhile_cell * best_.radius) {
        return;
      }

      int axis = 0;
      cell.box.sizes().maxCoeff(&axis);
      std::array halves{cell.box, cell.box};
      halves[0].max()[axis] = halves[1].min()[axis] = cell.box.center()[axis];
      for (const Box& half : halves) {
        const double radius = radius_at(room_, half.center(), 0);
        if (radius > promising_share * best_.radius) {
          climb_from(half.center());
        }
        cells.push({radius + half.diagonal().norm() / 2, half});
      }
    }
  }

 private:
  Room room_;
  Box box_;
  Ball best_;
};

}  // namespace

std::optional<Ball> find_witness(const Room& room, double tolerance) {
  std::optional<Ball> witness;
  double reach = tolerance;
  const auto try_from = [&](const Vec3& place, double sag, double span) {
    const double band = sag + tolerance;
    const Ball ball = climb(room, place, {2 * band, span + band, tolerance / 2, tolerance / 2});
    if (ball.radius > tolerance / 2 && is_confirmed(room, ball)) {
      witness = ball;
      reach = -infinity;
    }
  };

  SleevedFaces sleeved(room);
  walk_faces(room.pair, reach, [&](FacePair faces) {
    if (room.outside_b ||
        (!sleeved.meet_only_in_a_sleeve(faces) && may_meet(room.pair, faces, tolerance) &&
         !stay_apart(room.pair, faces, tolerance))) {
      walk_seeds(room.pair, faces, reach,
                 [&](const Seed& seed) { try_from(seed.place, seed.sag, seed.span); });
    }
  });

  if (witness) {
    return witness;
  }
  for (const Vec3& point :
       room.sleeves.empty() ? held_points(room.pair, tolerance) : points_on_near_faces(room.pair)) {
    if (!witness) {
      try_from(point, 0, tolerance);
    }
  }
  return witness;
}

Ball deepest_witness(const BodyPair& pair, const Ball& known, double tolerance) {
  DepthSearch search(pair, known);
  search.climb_from(known.centre, 1);
  for (const Vec3& start : depth_starts(pair, tolerance)) {
    search.climb_from(start);
  }
  search.search_interior();
  search.climb_from(search.best().centre, 1, 0.001);  // On to the end of an almost level ridge.
  return search.best();
}

std::vector<Ball> all_witnesses(const BodyPair& pair, double tolerance) {
  const Room room{pair};
  const double reach = pair.common_box().diagonal().norm();
  std::vector<Ball> balls;
  for (const Vec3& start : depth_starts(pair, tolerance)) {
    const Ball ball = climb(room, start, {4 * tolerance, reach, tolerance / 2});
    if (ball.radius > tolerance / 2 && is_confirmed(room, ball)) {
      balls.push_back(ball);
    }
  }
  return balls;
}

}  // namespace maquette::interference
