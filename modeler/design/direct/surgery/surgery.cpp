#include "modeler/design/direct/surgery/surgery.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/surgery/corners.hpp"
#include "modeler/design/direct/surgery/edge_curves.hpp"
#include "modeler/design/direct/surgery/soundness.hpp"

namespace maquette::direct {
namespace {

constexpr int guide_points = 9;

// A corner may go this many times as far as the faces do. That is so between faces 2° apart.
constexpr double most_corner_travel = 30;

// Marks what a surgery unsettles, and guesses where it goes.
class Loosening {
 public:
  Loosening(Skin& skin, const Surgery& surgery) : skin_(skin), surgery_(surgery) {}

  // Returns how far any point of a face is expected to go.
  double run() {
    for (const auto& [face, change] : surgery_.surfaces) {
      skin_.faces[face].surface = change.surface;
      skin_.faces[face].motion = change.motion;
    }
    for (int corner = 0; corner < std::ssize(skin_.corners); ++corner) {
      Skin::Corner& own = skin_.corners[corner];
      own.is_loose = std::ranges::any_of(own.edges, [&](int edge) {
        return std::ranges::any_of(skin_.edges[edge].faces,
                                   [&](int face) { return changes(face); });
      });
      if (own.is_loose) {
        const Faces faces = skin_.faces_at(corner);
        own.motion = surgery_.only_simplifies ? Pose{} : shared_motion_of(faces);
        own.point = own.motion ? *own.motion * own.point : guess_for(own.point, faces);
        if (own.motion) {
          travel_ = std::max(travel_, own.motion->origin.norm());
        }
      }
    }
    for (Skin::Edge& edge : skin_.edges) {
      if (skin_.corners[edge.corners[0]].is_loose || skin_.corners[edge.corners[1]].is_loose) {
        loosen(edge);
      }
    }
    return travel_;
  }

 private:
  bool changes(int face) const {
    return surgery_.surfaces.contains(face) || surgery_.closings.contains(face);
  }

  // The motion that each of the faces either makes, or slides within.
  std::optional<Pose> shared_motion_of(const Faces& faces) {
    std::optional<Pose> shared;
    for (const int face : faces) {
      const std::optional<Pose>& own = skin_.faces[face].motion;
      if (changes(face) &&
          (surgery_.closings.contains(face) || !own || (shared && own != shared))) {
        return std::nullopt;
      }
      if (changes(face)) {
        shared = own;
      }
    }
    const auto goes_along = [&](int face) {
      if (changes(face)) {
        return true;
      }
      const auto [known, is_new] = slides_.try_emplace({face, to_rows(*shared)});
      if (is_new) {
        known->second = slides_within(skin_.solid(), face, *shared);
      }
      return known->second;
    };
    return !shared ? Pose{} : std::ranges::all_of(faces, goes_along) ? shared : std::nullopt;
  }

  Vec3 guess_for(const Vec3& point, const Faces& faces) {
    constexpr int rank_of_a_closing = 1000;
    std::map<int, std::vector<const Image*>> by_rank;
    for (const int face : faces) {
      if (const auto closing = surgery_.closings.find(face); closing != surgery_.closings.end()) {
        by_rank[rank_of_a_closing].push_back(&closing->second.image);
      } else if (changes(face)) {
        const NewSurface& change = surgery_.surfaces.at(face);
        by_rank[change.rank].push_back(&change.image);
      }
    }
    Vec3 sum = Vec3::Zero();
    const std::vector<const Image*>& images = by_rank.rbegin()->second;
    for (const Image* image : images) {
      sum += (*image)(point);
    }
    const Vec3 guess = sum / images.size();
    travel_ = std::max(travel_, (guess - point).norm());
    return guess;
  }

  void loosen(Skin::Edge& edge) {
    const Adjacency& solid = skin_.solid();
    const auto [left, right] = edge.faces;
    const Faces faces{left, right};
    edge.is_loose = true;
    edge.motion = shared_motion_of(faces);
    edge.guide = points_along(edge.old, guide_points);
    for (Vec3& point : edge.guide) {
      point = edge.motion ? *edge.motion * point : guess_for(point, faces);
    }
    const auto says = [&](int face, const auto& about) {
      return surgery_.surfaces.contains(face) && about(surgery_.surfaces.at(face));
    };
    const auto either = [&](const auto& about) {
      return says(edge.faces[0],
                  [&](const NewSurface& one) { return about(one, edge.faces[1]); }) ||
             says(edge.faces[1], [&](const NewSurface& one) { return about(one, edge.faces[0]); });
    };
    const Bend bend = left == right ? Bend::none : solid.bend({edge.old, left, right, 0});
    edge.is_inner = bend == Bend::none || either([](const NewSurface& one, int other) {
                      return one.same_as.contains(other);
                    });
    edge.is_tangent =
        !edge.is_inner && (bend == Bend::smooth || either([](const NewSurface& one, int other) {
                             return one.tangent_to.contains(other);
                           }));
  }

  Skin& skin_;
  const Surgery& surgery_;
  std::map<std::pair<int, std::array<double, 12>>, bool> slides_;
  double travel_ = 0;
};

// The side of a strip that an edge lies on, or -1.
int side_of(const Skin& skin, const Closing& closing, int edge) {
  for (const int side : {0, 1}) {
    if (std::ranges::any_of(closing.sides[side],
                            [&](const TopoDS_Edge& one) { return skin.edge_of(one) == edge; })) {
      return side;
    }
  }
  return -1;
}

// Contracts the edges that lead from one side of a strip to the other, and all edges of a patch.
// What leaves a side and comes back to it is a notch, and stays.
void close_ends(Skin& skin, int face, const Closing& closing) {
  const bool is_patch = closing.sides[0].empty();
  std::vector<int> ends;
  for (const Loop& loop : skin.loops_of(face)) {
    const auto side_beyond = [&](std::size_t place, std::size_t step) {
      for (std::size_t count = 0; count < loop.size(); ++count) {
        place = (place + step) % loop.size();
        if (const int side = side_of(skin, closing, loop[place].edge); side >= 0) {
          return side;
        }
      }
      return -1;
    };
    for (std::size_t place = 0; place < loop.size(); ++place) {
      if (is_patch || (side_of(skin, closing, loop[place].edge) < 0 &&
                       side_beyond(place, 1) != side_beyond(place, loop.size() - 1))) {
        ends.push_back(loop[place].edge);
      }
    }
  }
  for (const int edge : ends) {
    if (!skin.edges[edge].is_gone) {
      skin.contract(edge);
    }
  }
}

// Gives what is left of a strip to the face on one of its sides. That is the side with the notches,
// or else the one with the fewer edges.
void close_strip(Skin& skin, int face, const Closing& closing) {
  std::array<std::vector<int>, 2> neighbours;
  std::array<int, 2> notches{};
  std::vector<int> own;
  for (const Loop& loop : skin.loops_of(face)) {
    for (std::size_t place = 0; place < loop.size(); ++place) {
      own.push_back(loop[place].edge);
      if (const int side = side_of(skin, closing, loop[place].edge); side >= 0) {
        neighbours[side].push_back(skin.face_of(loop[place].twin()));
        notches[side] += side_of(skin, closing, loop[(place + 1) % loop.size()].edge) < 0 ? 1 : 0;
      }
    }
  }
  const auto merit = [&](int side) {
    return std::tuple(!neighbours[side].empty(), notches[side], -std::ssize(neighbours[side]));
  };
  const std::vector<int>& takers = neighbours[merit(1) > merit(0) ? 1 : 0];
  if (takers.empty()) {
    throw Error("the faces beside it do not meet");
  }
  skin.absorb(face, takers.front());
  for (const int edge : own) {
    Skin::Edge& now = skin.edges[edge];
    now.is_tangent = false;
    now.is_inner = skin.solid().on_one_surface(now.faces[0], now.faces[1]);
  }
}

}  // namespace

NewSurface moved_surface(const Adjacency& solid, int face, const Pose& motion) {
  return {solid.face_surface(face).moved(motion),
          [motion](const Vec3& point) { return motion * point; }, motion};
}

NewSurface offset_surface(const Adjacency& solid, int face, double distance) {
  if (is_flat(solid.surface(face))) {
    return moved_surface(solid, face, translation(distance * solid.surface(face).axis));
  }
  const FaceSurface& old = solid.face_surface(face);
  const mesh::Surface& cone = solid.surface(face);
  return {old.offset(distance), [&old, &cone, distance](const Vec3& point) {
            if (cone.kind != mesh::SurfaceKind::cone ||
                !old.has_pole_at(point, tolerance::edge_noise)) {
              return Vec3(point + distance * old.foot(point).normal);
            }
            return Vec3(point + distance * cone.axis / cone.axis.dot(old.foot(point).normal));
          }};
}

bool slides_within(const Adjacency& solid, int face, const Pose& motion) {
  const FaceSurface& surface = solid.face_surface(face);
  const auto stays_on = [&](const Vec3& near) {
    const Vec3 point = surface.foot(near).point;
    return std::abs(surface.height(motion * point)) < tolerance::recognition &&
           std::abs(surface.height(motion.inverse() * point)) < tolerance::recognition;
  };
  constexpr std::size_t enough_edges = 4;
  const std::vector<Link>& links = solid.links(face);
  return std::ranges::all_of(
      std::span(links).first(std::min(links.size(), enough_edges)),
      [&](const Link& link) { return std::ranges::all_of(points_along(link.edge, 4), stays_on); });
}

Operated operate(const Adjacency& solid, const Surgery& surgery) {
  Skin skin(solid);
  const double travel = Loosening(skin, surgery).run();
  for (const auto& [face, closing] : surgery.closings) {
    close_ends(skin, face, closing);
  }
  for (const auto& [face, closing] : surgery.closings) {
    if (!skin.faces[face].is_gone) {
      close_strip(skin, face, closing);
    }
  }

  const double reach = most_corner_travel * travel + tolerance::contact;
  if (!surgery.only_simplifies) {
    trace_guides(skin);
    place_corners(skin, reach);
  }
  lay_curves(skin, surgery.only_simplifies);
  const Rebuilt rebuilt = rebuild(skin);
  require_sound_faces(skin, rebuilt);
  if (surgery.only_simplifies) {
    return {rebuilt.body, 0, rebuilt.places};
  }
  require_no_piercing(skin, rebuilt);
  return {rebuilt.body, growth_of(skin, rebuilt), rebuilt.places};
}

}  // namespace maquette::direct
