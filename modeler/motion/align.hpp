// The motion that lays picked geometry of one part onto that of another.
#pragma once

#include "modeler/assembly/selector.hpp"
#include "modeler/check/fitup/joint.hpp"
#include "modeler/check/measure/pick.hpp"

namespace maquette::motion {

enum class Alignment : std::uint8_t {
  faces,  ///< Two flat faces against each other.
  axes,   ///< Of round faces, circles or straight edges.
  points,
};

/// A plane, an axis or a point, in the world.
struct Locator {
  Vec3 point;
  Vec3 direction = Vec3::Zero();  ///< Out of the face, or along the axis.
};

/// Nothing if the pick has no plane or axis of the kind that the alignment needs.
std::optional<Locator> try_locator(const assembly::Tree& tree, const measure::Pick& pick,
                                   Alignment alignment);

/// Throws an `Error` that says what to pick instead.
Locator locator_of(const assembly::Tree& tree, const measure::Pick& pick, Alignment alignment);

/// The plane of a picked flat face, or else the axis of what is picked, or else its point.
Locator locator_of(const assembly::Tree& tree, const measure::Pick& pick);

/// A frame whose origin is on picked geometry, and whose Z is its normal or its axis. The other
/// axes stay as near to those of the picked part as they can. At a point all axes are the part's.
Pose frame_on(const assembly::Tree& tree, const measure::Pick& pick);

/// The face or edge nearest to a point, among the parts under `nodes` or else among all others.
/// Throws `Error` if there are no such parts.
measure::Pick pick_near(const assembly::Mockup& mockup, const assembly::Occurrences& nodes,
                        bool inside, const Vec3& point);

/// A turn, then a slide.
struct Motion {
  Vec3 axis = Vec3::UnitZ();
  double degrees = 0;
  Vec3 about = Vec3::Zero();
  Vec3 by = Vec3::Zero();

  bool operator==(const Motion&) const = default;

  Pose pose() const {
    return translation(by) * (degrees == 0 ? Pose{} : rotation(axis, degrees, about));
  }
};

/// A rigid motion without a mirror, as a turn about `pivot` and a slide.
Motion motion_of(const Pose& pose, const Vec3& pivot);

/// The least turn and slide that lay `from` onto `onto`. `offset` is the gap between faces, or a
/// shift along the axis. With `flip`, faces look the same way, and an axis is turned end for end.
Motion aligning(const Locator& from, const Locator& onto, Alignment alignment, double offset,
                bool flip);

/// The motion of the holes B in their plane that lays them best on the holes A. The weights add up
/// to 1.
Pose best_fit_of(std::span<const fitup::Pairing> pairings, std::span<const double> weights,
                 bool may_turn);

}  // namespace maquette::motion
