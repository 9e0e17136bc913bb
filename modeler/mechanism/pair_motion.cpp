#include "modeler/mechanism/pair_motion.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

Pose difference_of(const Pose& one, const Pose& other) {
  return {one.linear - other.linear, one.origin - other.origin};
}

}  // namespace

Excursion::Excursion(const std::array<Pose, 3>& poses, double turn)
    : ways_{difference_of(poses[0], poses[1]), difference_of(poses[2], poses[1])},
      bend_{(ways_[0].linear + ways_[1].linear) / 2, (ways_[0].origin + ways_[1].origin) / 2},
      wobble_(turn * turn),
      spread_((1 + wobble_) * ways_[0].linear.cwiseAbs().cwiseMax(ways_[1].linear.cwiseAbs()) +
              bend_.linear.cwiseAbs() / 2) {}

double Excursion::of(const Box& box) const {
  const Vec3 middle = box.center();
  return (1 + wobble_) *
             std::sqrt(std::max(way_of(middle, 0).squaredNorm(), way_of(middle, 1).squaredNorm())) +
         ((bend_ * middle).norm() + (spread_ * box.sizes()).norm()) / 2;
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
