// What is known of the shapes of two revisions: which are the same, and how they lie on each other.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/check/fasteners/probing.hpp"

namespace maquette::compare {

/// The angle of a turn, without its mirror.
double degrees_of(const Mat3& turn);

/// An upper bound on how far a motion takes any point of a box.
double displacement_by(const Pose& motion, const Box& box);

/// Parts are given by their indices into `Bom::parts`, and must have geometry. Each answer is
/// worked out once for a pair of shapes. For one thread at a time. The mock-ups must outlive it.
class Likeness {
 public:
  Likeness(const assembly::Mockup& before, const assembly::Mockup& after, double tolerance)
      : before_(before), after_(after), tolerance_(tolerance) {}

  double tolerance() const { return tolerance_; }

  /// The pose old from new in which two parts have the same surfaces, or nothing if they differ.
  /// `likely` is tried early.
  std::optional<Pose> alignment(std::uint32_t old_part, std::uint32_t new_part, const Pose& likely);

  /// Whether two parts fill the same space in this pose.
  bool coincide(std::uint32_t old_part, std::uint32_t new_part, const Pose& old_from_new);

  /// Whether a motion in its own frame leaves an old part as it was. The turn of a screw, a nut or
  /// a washer on its axis always does, since nobody designs where its flats end up.
  bool maps_onto_itself(std::uint32_t old_part, const Pose& motion);

  /// A motion with the same effect on an old part, and without the turn that has none.
  Pose without_idle_turn(std::uint32_t old_part, const Pose& motion);

 private:
  using Shapes = std::pair<ModelId, ModelId>;
  using RoundedPose = std::array<double, 12>;

  /// The axis on which a part may spin. Its origin is level with the centroid.
  struct Spindle {
    fasteners::Axis axis;
    bool is_reversible = false;  ///< The part is the same when it is turned over.
  };

  const std::optional<Spindle>& spindle_of(std::uint32_t old_part);
  ModelId old_shape(std::uint32_t part) const { return *before_.tree().bom().parts[part].model; }

  const assembly::Mockup& before_;
  const assembly::Mockup& after_;
  double tolerance_;
  std::map<Shapes, std::optional<Pose>> alignments_;
  std::set<std::pair<Shapes, RoundedPose>> tried_;
  std::map<std::pair<ModelId, RoundedPose>, bool> symmetries_;
  std::map<ModelId, std::optional<Spindle>> spindles_;
};

}  // namespace maquette::compare
