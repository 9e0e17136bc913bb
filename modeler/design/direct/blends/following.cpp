#include "modeler/design/direct/blends/following.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/surgery/meeting.hpp"

#include <ranges>

namespace maquette::direct {
namespace {

// Rounds that rest on each other could be made anew in turn for ever.
constexpr int most_fits = 3;

// The point of the sharp edge under a chamfer that is level with `near`.
Vec3 sharp_point(const FaceSurface& one, const FaceSurface& other, const Vec3& near) {
  return Meeting{.levels = {{&one}, {&other}}}.nearest(near);
}

}  // namespace

const FaceSurface& Following::surface_now(int face) const {
  const auto found = surgery_.surfaces.find(face);
  return found != surgery_.surfaces.end() ? found->second.surface : solid().face_surface(face);
}

// The rigid motion that some of the faces make, and that the others slide within.
std::optional<Pose> Following::motion_shared_by(const Faces& faces) const {
  std::optional<Pose> shared;
  for (const int face : faces) {
    if (const auto found = surgery_.surfaces.find(face); found != surgery_.surfaces.end()) {
      if (!found->second.motion || (shared && shared != found->second.motion)) {
        return std::nullopt;
      }
      shared = found->second.motion;
    }
  }
  const auto goes_along = [&](int face) {
    return surgery_.surfaces.contains(face) || slides_within(solid(), face, *shared);
  };
  return shared && std::ranges::all_of(faces, goes_along) ? shared : std::nullopt;
}

// A free-form round's radius is only measured, so it takes that of an exact one in its chain.
double Following::radius_now(int face) {
  if (sizes_.contains(face)) {
    return sizes_.at(face);
  }
  if (solid().surface(face).kind != mesh::SurfaceKind::spline) {
    return blends_.at(face)->size;
  }
  double radius = 0;
  for (const int other : blends_.chain_of(face)) {
    if (const Blend* round = blends_.at(other);
        round != nullptr && (radius == 0 || is_turned(solid().surface(other)))) {
      radius = round->size;
    }
  }
  return radius;
}

void Following::set(int face, NewSurface surface) {
  surgery_.surfaces.insert_or_assign(face, std::move(surface));
  wake_neighbours(face);
}

void Following::give(int face, NewSurface surface) {
  given_.insert(face);
  surgery_.surfaces.insert_or_assign(face, std::move(surface));
}

void Following::resize(int face, double size) {
  sizes_[face] = size;
  waiting_blends_.insert(face);
}

void Following::wake_neighbours(int face) {
  const Blend* own = fits_.contains(face) ? blends_.at(face) : nullptr;
  for (const Link& link : solid().links(face)) {
    if (given_.contains(link.other) || manner_.held.contains(link.other) ||
        (own != nullptr && own->rests_on(link.other))) {
      continue;
    }
    const Bend bend = solid().bend(link);
    const bool is_sharp = bend > Bend::smooth;
    const bool may_be_a_blend =
        is_sharp ? manner_.takes_chamfers || (own != nullptr && sizes_.contains(face))
                 : manner_.tangents != Manner::Tangents::slide;
    const Blend* blend = may_be_a_blend && bend != Bend::none ? blends_.at(link.other) : nullptr;
    if (blend != nullptr && blend->is_round != is_sharp && blend->rests_on(face)) {
      waiting_blends_.insert(blend->faces.begin(), blend->faces.end());
    } else if (!is_sharp || (own != nullptr && !own->is_round && blends_.is_corner(link.other))) {
      waiting_links_.push_back(link);
    }
  }
}

Ball Following::ball_for(int face) {
  const Blend& round = *blends_.at(face);
  Ball ball{face, round.convexity, round.size, radius_now(face)};
  const mesh::Foot touch = solid().face_surface(face).foot(middle_of(round.sides[0].front()));
  const Vec3 centre = touch.point - round.convexity * round.size * touch.normal;
  for (int side = 0; side < (round.sides[1].empty() ? 1 : 2); ++side) {
    const int support = round.support(side);
    ball.supports.push_back(
        {surface_now(support), side == 0 || round.is_tangent_on_both
                                   ? -round.convexity
                                   : solid().face_surface(support).height(centre) / round.size});
  }
  if (round.is_full) {
    ball.radius =
        -round.convexity *
        (ball.supports[0].surface.height(centre) + ball.supports[1].surface.height(centre)) / 2;
    sizes_[face] = ball.radius;
  }
  if (ball.radius < tolerance::edge_noise) {
    throw Error("the round at {} would shrink to nothing", format_point(touch.point));
  }
  return ball;
}

void Following::follow_round(int face) {
  const Blend& round = *blends_.at(face);
  Faces supports;
  for (const std::vector<Link>& side : round.sides) {
    for (const Link& link : side) {
      if (round.rests_on(link.other)) {
        supports.insert(link.other);
      }
    }
  }
  if (const std::optional<Pose> motion =
          sizes_.contains(face) ? std::nullopt : motion_shared_by(supports)) {
    NewSurface carried = moved_surface(solid(), face, *motion);
    carried.rank = 1;
    return set(face, std::move(carried));
  }

  NewSurface fresh = rolled(solid(), ball_for(face));
  for (const int support : supports) {
    const auto found = surgery_.surfaces.find(support);
    fresh.rank =
        std::max(fresh.rank, found == surgery_.surfaces.end() ? 1 : found->second.rank + 1);
  }
  fresh.tangent_to = supports;

  // Free-form pieces of one round are one surface, though each has a B-spline of its own.
  for (const Link& link : solid().links(face)) {
    const Blend* next = solid().bend(link) == Bend::smooth ? blends_.at(link.other) : nullptr;
    const auto has_support = [&](int side) {
      return solid().on_one_surface(round.support(side), next->support(0)) ||
             solid().on_one_surface(round.support(side), next->support(1));
    };
    if (next != nullptr && next->is_like(round) && next->is_tangent_on_both &&
        round.is_tangent_on_both && has_support(0) && has_support(1)) {
      fresh.same_as.insert(link.other);
    }
  }
  set(face, std::move(fresh));
}

// A chamfer keeps its place beside the sharp edge, or scales about that edge to a new width.
void Following::follow_chamfer(int face) {
  const Blend& chamfer = *blends_.at(face);
  const auto [one, other] = std::pair(chamfer.support(0), chamfer.support(1));
  if (const std::optional<Pose> motion =
          sizes_.contains(face) ? std::nullopt : motion_shared_by({one, other})) {
    return set(face, moved_surface(solid(), face, *motion));
  }
  const double scale = sizes_.contains(face) ? sizes_.at(face) / chamfer.size : 1;

  // A cone stays on the axis of the round that it runs along.
  Pose shift;
  Image guess = [](const Vec3& point) { return point; };
  for (const int support : {one, other}) {
    if (fits_.contains(support) && surgery_.surfaces.contains(support)) {
      const Pose& frame = surface_now(support).frame();
      guess = surgery_.surfaces.at(support).image;
      shift = translation(across(frame.origin - solid().surface(face).origin, frame.linear.col(2)));
    }
  }
  const Image image = [scale, guess,
                       was = std::array{solid().face_surface(one), solid().face_surface(other)},
                       now = std::array{surface_now(one), surface_now(other)}](const Vec3& point) {
    const Vec3 sharp = sharp_point(was[0], was[1], point);
    return Vec3(sharp_point(now[0], now[1], guess(sharp)) + scale * (point - sharp));
  };
  const FaceSurface shifted =
      solid().face_surface(face).moved(is_flat(solid().surface(face)) ? Pose{} : shift);
  set(face,
      {shifted.offset(shifted.height(image(middle_of(chamfer.sides[0].front())))), image, {}, 1});
}

// A ball in a corner touches all that its rounds touch. If one round is larger than the others, the
// ball rolls around that one instead.
bool Following::follow_corner(int face) {
  std::map<int, double> radii;
  Faces neighbours;
  for (const Link& link : solid().border_of(pieces_of(solid(), face))) {
    neighbours.insert(link.other);
    if (const Blend* round = blends_.at(link.other);
        round != nullptr && round->is_round && solid().bend(link) == Bend::smooth) {
      radii[link.other] = radius_now(link.other);
    }
  }
  if (const std::optional<Pose> motion = motion_shared_by(neighbours)) {
    set(face, moved_surface(solid(), face, *motion));
    return true;
  }
  if (radii.empty() || solid().surface(face).kind != mesh::SurfaceKind::sphere) {
    return false;
  }
  const double least = std::ranges::min(std::views::values(radii));
  const int convexity = blends_.at(radii.begin()->first)->convexity;
  std::map<int, std::size_t> uses;
  Faces supports;
  for (const auto& [other, radius] : radii) {
    if (radius > least + tolerance::edge_noise) {
      supports.insert(other);
      continue;
    }
    const Blend& round = *blends_.at(other);
    for (int side = 0; side < (round.is_tangent_on_both ? 2 : 1); ++side) {
      ++uses[round.support(side)];
    }
  }
  const std::size_t least_uses = supports.empty() ? 1 : radii.size() - supports.size();
  for (const auto& [support, count] : uses) {
    if (count >= least_uses) {
      supports.insert(support);
    }
  }
  Ball ball{face, convexity, solid().surface(face).radius, least};
  for (const int support : supports) {
    ball.supports.push_back({surface_now(support), -1.0 * convexity});
  }
  set(face, rolled(solid(), ball));
  return true;
}

void Following::follow_tangent(const Link& link) {
  const int face = link.other;
  const NewSurface changed = surgery_.surfaces.at(link.face);
  if (surgery_.surfaces.contains(face) ||
      (changed.motion && slides_within(solid(), face, *changed.motion))) {
    return;
  }
  if (solid().bend(link) == Bend::none) {
    return set(face, changed.motion ? moved_surface(solid(), face, *changed.motion) : changed);
  }
  if (manner_.tangents != Manner::Tangents::slide && blends_.is_corner(face) &&
      follow_corner(face)) {
    return;
  }
  // A blend that only continues another stays on its own supports.
  const Blend* blend = blends_.at(face);
  if (manner_.tangents != Manner::Tangents::slide && fits_.contains(link.face) &&
      blend != nullptr && (!blend->is_round || blend->is_tangent_on_both)) {
    return;
  }
  const Vec3 point = middle_of(link);
  const Vec3 shift = changed.image(point) - point;
  const Pose motion = changed.motion.value_or(translation(shift));
  if (is_flat(solid().surface(face)) && solid().bend(link) == Bend::smooth &&
      !given_.contains(link.face) && !slides_within(solid(), face, motion)) {
    throw Error("the flat face at {} would have to go along", format_point(point));
  }
  if (solid().bend(link) > Bend::smooth || manner_.tangents == Manner::Tangents::offset) {
    const double distance = solid().face_surface(face).height(point + shift);
    if (std::abs(distance) > tolerance::recognition) {
      set(face, offset_surface(solid(), face, distance));
    }
  } else if (!slides_within(solid(), face, motion)) {
    set(face, moved_surface(solid(), face, motion));
  }
}

// A blend waits for its supports, which are chamfers or larger rounds if they are blends at all.
Surgery Following::surgery() {
  for (const int face : given_) {
    wake_neighbours(face);
  }
  while (!waiting_blends_.empty() || !waiting_links_.empty()) {
    if (waiting_blends_.empty()) {
      const Link link = waiting_links_.front();
      waiting_links_.pop_front();
      follow_tangent(link);
      continue;
    }
    const int face = std::ranges::max(waiting_blends_, {}, [&](int one) {
      return std::pair(!blends_.at(one)->is_round, blends_.at(one)->size);
    });
    waiting_blends_.erase(face);
    if (++fits_[face] <= most_fits) {
      blends_.at(face)->is_round ? follow_round(face) : follow_chamfer(face);
    }
  }
  return surgery_;
}

Surgery removal_of(Blends& blends, Faces faces) {
  const Adjacency& solid = blends.solid();
  const auto rests_on_one = [&](int face) {
    const Blend* blend = blends.at(face);
    return blend != nullptr && (blend->is_round || !is_flat(solid.surface(face))) &&
           std::ranges::any_of(faces, [&](int one) { return blend->rests_on(one); });
  };
  const Faces strips = faces;
  for (const Link& link : solid.border_of(strips)) {
    const Blend* own = blends.at(link.face);
    if (own != nullptr && !own->rests_on(link.other) &&
        (rests_on_one(link.other) || blends.is_corner(link.other))) {
      faces.merge(pieces_of(solid, link.other));
    }
  }

  Surgery surgery;
  for (const int face : faces) {
    const Blend* blend = blends.at(face);
    if (blend == nullptr || !blend->has_an_edge() || faces.contains(blend->support(0)) ||
        faces.contains(blend->support(1))) {
      surgery.closings[face].image = [middle = Vec3(solid.box(face).center())](const Vec3&) {
        return middle;
      };
      continue;
    }
    Closing& closing = surgery.closings[face];
    closing.image = [&solid, one = blend->support(0),
                     other = blend->support(1)](const Vec3& point) {
      return sharp_point(solid.face_surface(one), solid.face_surface(other), point);
    };
    for (const int side : {0, 1}) {
      for (const Link& link : blend->sides[side]) {
        closing.sides[side].push_back(link.edge);
      }
    }
  }
  return surgery;
}

}  // namespace maquette::direct
