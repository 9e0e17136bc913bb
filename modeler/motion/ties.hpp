// The screws and fits that tie moving parts to those that stay, and what a motion does to them.
// Everything is in the world, before the motion.
#pragma once

#include "modeler/motion/holds.hpp"

namespace maquette::motion {

/// A hole as a line with some play.
struct Bore {
  fasteners::Axis axis;  ///< Its origin is at one end of the hole.
  double depth = 0;
  double diameter = 0;
  Vec3 slot = Vec3::Zero();  ///< For a slot, from its middle to the axis of one end.

  Vec3 middle() const { return axis.at(depth / 2); }

  /// The least slide that takes a point onto the hole's axis, or onto the middle line of a slot.
  Vec3 way_to_axis(const Vec3& point) const;
};

/// The holes of a part through which a line runs, nearly parallel to their axes.
std::vector<Bore> bores_around(const Member& part, const fasteners::Axis& line,
                               fitup::Cache& cache);

/// A shaft of one side in a hole of the other.
struct Tie {
  enum class Kind : std::uint8_t {
    screw,
    fit,      ///< A shaft that its bore holds.
    passage,  ///< A hole that only lets the moving part through, or lines up with a hole of it.
  };

  Kind kind;
  Occurrence mover;
  Occurrence stayer;
  fasteners::Axis shaft;  ///< Its origin is level with the middle of the hole.
  Bore bore;
  double play = 0;  ///< How far the shaft may be from the hole's axis.
  bool shaft_moves = true;
  bool can_follow =
      false;  ///< The hole is in a part that stays, is made, and is screwed to the mover.

  /// The screw, for a tie of that kind.
  Occurrence screw() const { return shaft_moves ? mover : stayer; }
};

std::vector<Tie> ties_of(HoldGraph& graph, const Occurrences& movers);

/// A hole that goes along with a move.
struct FollowingHole {
  Occurrence part;
  Bore bore;
  Vec3 by;
};

struct Aftermath {
  std::vector<Tie> broken;  ///< One tie for each screw, and for each fit.
  std::vector<FollowingHole> holes;

  /// Whether a clash with a part at this point is gone once the holes have followed.
  bool is_in_a_new_hole(Occurrence part, const Vec3& point) const;
};

/// What a motion of the movers does to their ties. With `holes_follow`, a hole that can follow
/// keeps its joint whole, provided that the motion is across its axis. It is quick enough for each
/// frame.
Aftermath aftermath_of(std::span<const Tie> ties, const Pose& motion, bool holes_follow);

/// How far a face of a moving part stands off what its screws hold it to, as on spacers. It is 0
/// unless screws that move pass through the face into a part that stays.
double stand_off_of(std::span<const Tie> ties, const Vec3& point, const Vec3& normal);

}  // namespace maquette::motion
