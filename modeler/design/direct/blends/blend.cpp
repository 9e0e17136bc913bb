#include "modeler/design/direct/blends/blend.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/surgery/meeting.hpp"

#include <BRepTools.hxx>

namespace maquette::direct {
namespace {

using mesh::SurfaceKind;

// An edge runs along a blend if the cosine between the two is above this.
constexpr double along_cosine = 0.995;
constexpr double free_form_along_cosine = 0.8;

// Supports whose normals have a cosine below this face opposite ways.
constexpr double opposite_cosine = -0.9;

// Two blends are alike if their sizes differ by less than this share.
constexpr double like_share = 0.01;

// One face curves more sharply than another if it does by more than this share.
constexpr double least_sharper_share = 0.05;

// A free-form face is a round if its curvature is that of the ball to within this share.
constexpr double free_form_roundness = 0.3;

// A chamfer bends by so many degrees from each support.
constexpr double least_chamfer_bend = 10;
constexpr double most_chamfer_bend = 80;

// A flat chamfer is narrower than this share of its wider support. A wall of a hexagon is not.
constexpr double most_chamfer_share = 0.75;

// A corner patch has few edges, and is at most so many times as large as the blends at it.
constexpr std::size_t most_corner_edges = 8;
constexpr double largest_corner = 5;

using Direction = std::function<Vec3(const Vec3&)>;

double rough_length_of(const Link& link) {
  const std::vector<Vec3> points = points_along(link.edge, 4);
  return (points[1] - points[0]).norm() + (points[2] - points[1]).norm() +
         (points[3] - points[2]).norm();
}

// Sorts the edges that run along a direction onto the two sides, by the way that they run.
std::array<std::vector<Link>, 2> sides_along(std::span<const Link> border, const Direction& along,
                                             double least_cosine) {
  constexpr int places = 9;
  std::array<std::vector<Link>, 2> sides;
  for (const Link& link : border) {
    const std::vector<Vec3> points = points_along(link.edge, places);
    const auto cosine_at = [&](int at) {
      return along(points[at]).dot((points[at + 1] - points[at - 1]).normalized());
    };
    const auto [least, most] = std::minmax({cosine_at(2), cosine_at(4), cosine_at(6)});
    if (least > least_cosine || most < -least_cosine) {
      sides[(least > 0) == (link.edge.Orientation() == TopAbs_FORWARD) ? 0 : 1].push_back(link);
    }
  }
  for (std::vector<Link>& side : sides) {
    std::ranges::stable_sort(side, std::greater(), rough_length_of);
  }
  return sides;
}

// The radius of the ball that touches the round at a point of its first side, and touches the
// second support too. Newton's method starts from `radius`.
double ball_radius_at(const Adjacency& solid, const Blend& round, const Vec3& point,
                      double radius) {
  constexpr int steps = 8;
  const FaceSurface& second = solid.face_surface(round.support(1));
  const mesh::Foot first = solid.face_surface(round.support(0)).foot(point);
  for (int step = 0; step < steps; ++step) {
    const Vec3 centre = first.point - round.convexity * radius * first.normal;
    radius -= (round.convexity * second.height(centre) + radius) /
              (1 - second.foot(centre).normal.dot(first.normal));
  }
  return radius;
}

std::optional<Blend> round_at(const Adjacency& solid, const Faces& faces) {
  const int face = *faces.begin();
  const std::vector<Link> border = solid.border_of(faces);
  const auto is_smooth = [&](const Link& link) { return solid.bend(link) == Bend::smooth; };
  if (std::ranges::none_of(border, is_smooth)) {
    return std::nullopt;
  }
  const FaceSurface& surface = solid.face_surface(face);
  const std::array lines = surface.lines_at(solid.point_on(face).point);
  const int cross = surface.is_free_form()
                        ? (std::abs(lines[0].curvature) > std::abs(lines[1].curvature) ? 0 : 1)
                        : (surface.kind() == SurfaceKind::cylinder ? 0 : 1);
  Blend round{.convexity = lines[cross].curvature > 0 ? 1 : -1,
              .size = 1 / std::abs(lines[cross].curvature),
              .faces = faces};
  round.sides = sides_along(
      border, [&](const Vec3& point) { return surface.lines_at(point)[1 - cross].way; },
      surface.is_free_form() ? free_form_along_cosine : along_cosine);

  // A face that curves more sharply is itself a round, and rests on this one.
  const auto is_sharper = [&](const Link& link) {
    return is_smooth(link) &&
           std::abs(solid.curvature_from(solid.twin(link))) * round.size > 1 + least_sharper_share;
  };
  std::array<bool, 2> is_tangent{};
  for (const int side : {0, 1}) {
    std::erase_if(round.sides[side], is_sharper);
    is_tangent[side] = std::ranges::any_of(round.sides[side], is_smooth);
    std::erase_if(round.sides[side],
                  [&](const Link& link) { return is_tangent[side] && !is_smooth(link); });
  }
  round.is_tangent_on_both = is_tangent[0] && is_tangent[1];
  if (!is_tangent[0]) {
    std::swap(round.sides[0], round.sides[1]);
  }
  if (surface.is_free_form() ? !round.is_tangent_on_both : !is_tangent[0] && !is_tangent[1]) {
    return std::nullopt;
  }
  const Vec3 point = middle_of(round.sides[0].front());
  if (surface.is_free_form()) {
    if (round.support(0) == round.support(1)) {
      return std::nullopt;
    }
    const double curving = 1 / round.size;
    round.size = ball_radius_at(solid, round, point, round.size);
    if (!(std::abs(round.size * curving - 1) < free_form_roundness)) {
      return std::nullopt;
    }
  }
  if (round.is_tangent_on_both) {
    const Vec3 normal = surface.foot(point).normal;
    const Vec3 centre = point - round.convexity * round.size * normal;
    round.is_full =
        solid.face_surface(round.support(1)).foot(centre).normal.dot(normal) < opposite_cosine;
  }
  std::array<double, 4> range{};
  BRepTools::UVBounds(solid.face(face), range[0], range[1], range[2], range[3]);
  round.wraps_around =
      !surface.is_free_form() && (cross == 0 ? range[1] - range[0] : range[3] - range[2]) > pi;
  return round;
}

// Completes a chamfer whose sides are known, or returns false if they are not a chamfer's.
bool measure_chamfer(const Adjacency& solid, Blend& chamfer, const Direction& along) {
  for (std::vector<Link>& side : chamfer.sides) {
    std::erase_if(side, [&](const Link& link) {
      return std::abs(solid.angle(link)) < least_chamfer_bend ||
             std::abs(solid.angle(link)) > most_chamfer_bend;
    });
  }
  if (chamfer.sides[0].empty() || chamfer.sides[1].empty() ||
      solid.angle(chamfer.sides[0][0]) * solid.angle(chamfer.sides[1][0]) < 0) {
    return false;
  }
  chamfer.convexity = solid.angle(chamfer.sides[0][0]) > 0 ? 1 : -1;
  const Vec3 start = middle_of(chamfer.sides[0][0]);
  const Vec3 way = along(start);
  const auto meet = [&](int one, int other) {
    return Meeting{.levels = {{&solid.face_surface(one)}, {&solid.face_surface(other)}},
                   .planes = {{start, way}}}
        .nearest(start);
  };
  const Vec3 end = meet(chamfer.sides[1][0].face, chamfer.support(1));
  const Vec3 sharp = meet(chamfer.support(0), chamfer.support(1));
  chamfer.size = std::max((sharp - start).norm(), (sharp - end).norm());
  if (std::min((sharp - start).norm(), (sharp - end).norm()) < tolerance::edge_noise) {
    return false;
  }

  double widest = 0;
  for (const auto& [side, from] : {std::pair(0, start), {1, end}}) {
    for (const Link& link : solid.links(chamfer.support(side))) {
      for (const Vec3& point : points_along(link.edge, 3)) {
        widest = std::max(widest, across(point - from, way).norm());
      }
      if ((end - start).norm() < most_chamfer_share * widest) {
        return true;
      }
    }
  }
  return false;
}

std::optional<Blend> chamfer_at(const Adjacency& solid, const Faces& faces) {
  const mesh::Surface& surface = solid.surface(*faces.begin());
  std::vector<Link> border = solid.border_of(faces);
  constexpr std::size_t most_edges = 40;
  if (border.size() > most_edges) {
    return std::nullopt;
  }
  std::vector<Direction> directions;
  if (surface.kind == SurfaceKind::cone) {
    directions.emplace_back(
        [&](const Vec3& point) { return surface.axis.cross(point - surface.origin).normalized(); });
  } else {
    std::ranges::stable_sort(border, std::greater(), rough_length_of);
    for (const Link& link : border) {
      const std::vector<Vec3> ends = points_along(link.edge, 2);
      directions.emplace_back(
          [way = (ends[1] - ends[0]).normalized()](const Vec3&) { return way; });
    }
  }
  for (const Direction& along : directions) {
    constexpr double parallel_cosine = 0.99999;
    Blend chamfer{
        .is_round = false, .faces = faces, .sides = sides_along(border, along, parallel_cosine)};
    if (measure_chamfer(solid, chamfer, along)) {
      return chamfer;
    }
  }
  return std::nullopt;
}

}  // namespace

Vec3 middle_of(const Link& link) {
  return points_along(link.edge, 3)[1];
}

bool is_free_blend(Blends& blends, int face) {
  const Blend* blend = blends.at(face);
  return blend != nullptr && blend->has_an_edge();
}

Faces pieces_of(const Adjacency& solid, int face) {
  Faces all{face};
  for (std::vector<int> open{face}; !open.empty();) {
    const int next = open.back();
    open.pop_back();
    for (const Link& link : solid.links(next)) {
      if (solid.on_one_surface(face, link.other) && solid.bend(link) == Bend::none &&
          all.insert(link.other).second) {
        open.push_back(link.other);
      }
    }
  }
  return all;
}

bool Blend::rests_on(int face) const {
  return std::ranges::count(sides[0], face, &Link::other) > 0 ||
         ((is_tangent_on_both || !is_round) &&
          std::ranges::count(sides[1], face, &Link::other) > 0);
}

bool Blend::is_like(const Blend& other) const {
  return is_round == other.is_round && convexity == other.convexity && is_full == other.is_full &&
         std::abs(size - other.size) < like_share * size;
}

const Blend* Blends::at(int face) {
  if (!known_.contains(face)) {
    const SurfaceKind kind = solid_.surface(face).kind;
    const Faces faces = pieces_of(solid_, face);
    const std::optional<Blend> found = kind == SurfaceKind::plane || kind == SurfaceKind::cone
                                           ? chamfer_at(solid_, faces)
                                       : kind == SurfaceKind::sphere ? std::nullopt
                                                                     : round_at(solid_, faces);
    for (const int piece : faces) {
      known_[piece] = found;
    }
  }
  const std::optional<Blend>& known = known_.at(face);
  return known ? &*known : nullptr;
}

bool Blends::is_corner(int face) {
  const std::vector<Link> border = solid_.border_of(pieces_of(solid_, face));
  if (border.size() > most_corner_edges || at(face) != nullptr) {
    return false;
  }
  std::size_t ends = 0;
  std::size_t smooth_ends = 0;
  double size = 0;
  for (const Link& link : border) {
    if (const Blend* blend = at(link.other); blend != nullptr && !blend->rests_on(link.face)) {
      ends += blend->is_round ? 0 : 1;
      smooth_ends += solid_.bend(link) == Bend::smooth ? 1 : 0;
      size = std::max(size, blend->size);
    }
  }
  const std::size_t enough = solid_.surface(face).kind == SurfaceKind::sphere ? 1 : 2;
  return (smooth_ends >= enough || (ends >= 3 && ends == border.size())) &&
         solid_.box(face).diagonal().norm() < largest_corner * size;
}

Faces Blends::chain_of(int face) {
  const Blend& first = *at(face);
  Faces chain{face};
  for (std::vector<int> open{face}; !open.empty();) {
    const int own = open.back();
    open.pop_back();
    for (const Link& link : solid_.links(own)) {
      if (chain.contains(link.other) || solid_.bend(link) > Bend::smooth ||
          (at(own) != nullptr && at(own)->rests_on(link.other))) {
        continue;
      }
      const Blend* next = at(link.other);
      if (next != nullptr ? next->is_like(first) && !next->rests_on(own) : is_corner(link.other)) {
        chain.insert(link.other);
        open.push_back(link.other);
      }
    }
  }
  return chain;
}

}  // namespace maquette::direct
