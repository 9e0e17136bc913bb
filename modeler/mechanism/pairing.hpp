// The pairs of parts that a motion brings near each other. The cost follows the moving parts.
#pragma once

#include "modeler/check/fitup/surroundings.hpp"
#include "modeler/mechanism/pair_motion.hpp"

namespace maquette::mechanism {

/// The pairs that move against each other and may come within `reach`. Gears in mesh that are
/// coupled are left out. Throws `Cancelled`.
std::vector<PartPair> pairs_on(const Track& track, const fitup::Surroundings& around, double reach,
                               const Progress& progress);

/// A pair that clashes in one posture, and more than it does at rest.
struct Collision {
  Occurrence a;
  Occurrence b;
  Vec3 point;  ///< In the world.
};

/// Finds the collisions of one posture after another, quickly enough for a drag. For one thread at
/// a time. The surroundings and the mechanism must outlive it.
class CollisionFinder {
 public:
  CollisionFinder(const fitup::Surroundings& around, const Mechanism& mechanism, double tolerance)
      : around_(around), mechanism_(mechanism), tolerance_(tolerance) {}

  /// Throws `Cancelled`.
  std::vector<Collision> at(std::span<const Pose> motions, const Progress& progress);

 private:
  const fitup::Surroundings& around_;
  const Mechanism& mechanism_;
  double tolerance_;
  std::map<std::pair<Occurrence, Occurrence>, std::optional<double>> allowances_;
};

}  // namespace maquette::mechanism
