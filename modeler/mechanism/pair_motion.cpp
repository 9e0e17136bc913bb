#include "modeler/mechanism/pair_motion.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

Pose difference_of(const Pose& one, const Pose& other) {
  return {one.linear - other.linear, one.origin - other.origin};
}

// The longest vector that an affine map makes of a point of the box.
double longest_in(const Pose& map, const Vec3& middle, const Vec3& half) {
  return (map * middle).norm() + (map.linear.cwiseAbs() * half).norm();
}

}  // namespace

Excursion::Excursion(const std::array<Pose, 3>& poses, double turn)
    : ways_{difference_of(poses[0], poses[1]), difference_of(poses[2], poses[1])},
      bend_{(ways_[0].linear + ways_[1].linear) / 2, (ways_[0].origin + ways_[1].origin) / 2},
      wobble_(turn * turn) {}

double Excursion::of(const Box& box) const {
  const Vec3 middle = box.center();
  const Vec3 half = box.sizes() / 2;
  return (1 + wobble_) *
             std::max(longest_in(ways_[0], middle, half), longest_in(ways_[1], middle, half)) +
         longest_in(bend_, middle, half) / 2;
}

double Excursion::bow_of(const Vec3& point) const {
  return (bend_ * point).norm() / 2 +
         wobble_ * std::max(way_of(point, 0).norm(), way_of(point, 1).norm());
}

Box swept_box_of(const LinkPart& part, const Track& track, const Stretch& stretch) {
  const auto pose_at = [&](double time) { return part.world_from_part(track.motions_at(time)); };
  const std::array poses{pose_at(stretch.from), pose_at(stretch.middle()), pose_at(stretch.to)};
  const Excursion excursion(poses, stretch.turn);
  Box box;
  double bow = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const Vec3 point = part.member.box.corner(static_cast<Box::CornerType>(corner));
    box.extend(poses[0] * point).extend(poses[1] * point).extend(poses[2] * point);
    bow = std::max(bow, excursion.bow_of(point));
  }
  return interference::widened(box, bow);
}

}  // namespace maquette::mechanism
