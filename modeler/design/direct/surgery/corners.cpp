#include "modeler/design/direct/surgery/corners.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/surgery/edge_curves.hpp"

namespace maquette::direct {
namespace {

// The ways to split a corner grow quickly with its edges.
constexpr std::size_t most_edges_to_split = 8;

// A loop that turns by more radians than this at a corner has a cusp there.
constexpr double cusp_turn = 3.1;

class CornerPlacer {
 public:
  CornerPlacer(Skin& skin, double reach) : skin_(skin), reach_(reach) {}

  // Returns whether the corner, or the corners that it is split into, could be placed.
  bool place(int corner, const Vec3& guess) {
    if (const std::optional<Vec3> point = meeting_at(corner, guess)) {
      skin_.corners[corner].point = *point;
      return true;
    }
    const std::vector<Use> ring = skin_.ring_at(corner);
    if (ring.size() > most_edges_to_split || ring.size() != skin_.corners[corner].edges.size()) {
      return false;
    }
    for (std::size_t from = 0; from < ring.size(); ++from) {
      for (std::size_t to = from + 2; to < ring.size() && to - from + 2 <= ring.size(); ++to) {
        if (place_apart(ring, from, to, guess)) {
          return true;
        }
      }
    }
    return false;
  }

 private:
  std::optional<Vec3> meeting_at(int corner, const Vec3& guess) {
    Meeting meeting;
    for (const int face : skin_.faces_at(corner)) {
      meeting.levels.push_back({&skin_.surface(face)});
    }
    const Meeting faces_alone = meeting;
    for (const int number : skin_.corners[corner].edges) {
      const Skin::Edge& edge = skin_.edges[number];
      const FaceSurface& left = skin_.surface(edge.faces[0]);
      if (edge.is_tangent && edge.track) {
        meeting.tracks.push_back(*edge.track);
      } else if (edge.is_tangent) {
        meeting.tangencies.push_back({&left, &skin_.surface(edge.faces[1])});
      } else if (edge.is_inner && !edge.guide.empty()) {
        const Use use{number, edge.corners[0] == corner};
        const Vec3& end = use.is_forward ? edge.guide.front() : edge.guide.back();
        meeting.planes.push_back({end, way_from(use).cross(left.foot(end).normal).normalized()});
      }
    }

    // A seam stays straight if it can, but gives way to the faces.
    Vec3 point = meeting.nearest(guess);
    meeting.planes.clear();
    point = meeting.nearest(point);
    const double slack = skin_.corners[corner].slack;
    if (meeting.miss(point) > slack && !meeting.tangencies.empty()) {
      point = faces_alone.nearest(point);
    }
    return meeting.miss(point) <= slack && (point - guess).norm() <= reach_ ? std::optional(point)
                                                                            : std::nullopt;
  }

  // The direction in which a use leaves its start.
  Vec3 way_from(const Use& use) const {
    const Skin::Edge& edge = skin_.edges[use.edge];
    if (edge.guide.empty()) {
      return (skin_.corners[skin_.end_of(use)].point - skin_.corners[skin_.start_of(use)].point)
          .normalized();
    }
    const auto at = [&](std::size_t place) {
      return edge.guide[use.is_forward ? place : edge.guide.size() - 1 - place];
    };
    return (4 * at(1) - 3 * at(0) - at(2)).normalized();
  }

  // Whether a face's loop would cross itself at a new edge. It does if it then turns by a whole
  // turn more or less than it did without the edge.
  bool makes_a_knot(const Use& before, const Use& fresh, const Use& after) {
    const Vec3 normal =
        skin_.surface(skin_.face_of(fresh)).foot(skin_.corners[skin_.start_of(fresh)].point).normal;
    const auto turn = [&](const Vec3& from, const Vec3& to) {
      return std::atan2(normal.dot(from.cross(to)), from.dot(to));
    };
    const Vec3 in = -way_from(before.twin());
    const std::array turns{turn(in, way_from(after)), turn(in, way_from(fresh)),
                           turn(-way_from(fresh.twin()), way_from(after))};
    return std::ranges::none_of(turns, [](double one) { return std::abs(one) > cusp_turn; }) &&
           std::abs(turns[1] + turns[2] - turns[0]) > pi;
  }

  bool place_apart(const std::vector<Use>& ring, std::size_t from, std::size_t to,
                   const Vec3& guess) {
    const int one = skin_.face_of(ring[from]);
    const int other = skin_.face_of(ring[to]);
    if (one == other) {
      return false;
    }
    const int edge = skin_.split(ring, from, to);
    const auto [first, second] = skin_.edges[edge].corners;
    if (place(first, guess) && place(second, guess) && trace_new_edge(skin_, edge) &&
        !makes_a_knot(ring[from + 1].twin(), {edge, false}, ring[from]) &&
        !makes_a_knot(ring[(to + 1) % ring.size()].twin(), {edge, true}, ring[to])) {
      return true;
    }
    for (int added = static_cast<int>(skin_.edges.size()) - 1; added >= edge; --added) {
      if (!skin_.edges[added].is_gone) {
        skin_.contract(added);
      }
    }
    return false;
  }

  Skin& skin_;
  double reach_;
};

bool has_no_length(const Skin& skin, const Skin::Edge& edge) {
  const auto& [start, end] = edge.corners;
  const bool is_all_round =
      edge.guide.size() > 2 &&
      (edge.guide.front() - edge.guide.back()).norm() < (edge.guide[1] - edge.guide[0]).norm();
  return !is_all_round && start != end &&
         (skin.corners[start].point - skin.corners[end].point).norm() < tolerance::recognition;
}

}  // namespace

void place_corners(Skin& skin, double reach) {
  CornerPlacer placer(skin, reach);
  const int count = static_cast<int>(skin.corners.size());
  for (int corner = 0; corner < count; ++corner) {
    const Skin::Corner own = skin.corners[corner];
    if (own.is_loose && !own.motion && !own.edges.empty() && !placer.place(corner, own.point)) {
      throw Error("the faces around {} would no longer meet", format_point(own.point));
    }
  }
  for (int edge = 0; edge < std::ssize(skin.edges); ++edge) {
    if (skin.edges[edge].is_loose && !skin.edges[edge].is_gone &&
        has_no_length(skin, skin.edges[edge])) {
      skin.contract(edge);
    }
  }
}

}  // namespace maquette::direct
