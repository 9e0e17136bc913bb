// Two parts as a track moves them against each other.
#pragma once

#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/check/interference/verdict.hpp"
#include "modeler/mechanism/track.hpp"

namespace maquette::mechanism {

using interference::classify;
using interference::Member;

/// A part at rest, and its link.
struct LinkPart {
  Member member;
  std::uint32_t link = 0;

  Pose world_from_part(std::span<const Pose> motions) const {
    return motions[link] * member.world_from_part;
  }
  interference::Bodies bodies() const { return member.subject.model->bodies; }
};

struct PartPair {
  LinkPart a;
  LinkPart b;

  Pose a_from_b(std::span<const Pose> motions) const {
    return a.world_from_part(motions).inverse() * b.world_from_part(motions);
  }
  Pose a_from_b_at_rest() const {
    return a.member.world_from_part.inverse() * b.member.world_from_part;
  }
};

/// Bounds how far points go in a stretch, from the poses of their frame at its start, its middle
/// and its end.
///
/// A point's path stays near the two chords through those three places. How far the middle is off
/// the long chord gives its bend, of which a short chord has a quarter; the bound allows twice
/// that. The term in the square of the turn covers a path whose bend changes its side.
class Excursion {
 public:
  Excursion(const std::array<Pose, 3>& poses, double turn);

  /// The most that a point of the box is away from where it is in the middle of the stretch.
  double of(const Box& box) const;

  /// The most that a point's path is away from the two chords.
  double bow_of(const Vec3& point) const;

  /// From where a point is in the middle to where it is at the start (0) or at the end (1).
  Vec3 way_of(const Vec3& point, int end) const { return ways_[end] * point; }

 private:
  std::array<Pose, 2> ways_;  ///< Differences of poses, which are not rigid.
  Pose bend_;
  double wobble_;
  Mat3 spread_;  ///< How much further than the middle of a box its other points can go.
};

/// A box in the world that holds a part throughout a stretch.
Box swept_box_of(const LinkPart& part, const Track& track, const Stretch& stretch);

}  // namespace maquette::mechanism
