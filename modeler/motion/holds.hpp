// The graph of what holds what, and the parts that go along when some are moved.
#pragma once

#include "modeler/check/fitup/cache.hpp"
#include "modeler/check/fitup/screws/screwed_joint.hpp"
#include "modeler/motion/tester.hpp"

namespace maquette::motion {

inline bool goes_on_a_screw(fasteners::PartKind kind) {
  using enum fasteners::PartKind;
  return kind == nut || kind == washer || kind == spring_washer;
}

/// The graph's vertices are units: a single part, or a bought subassembly whole. Two units hold
/// each other if they touch or overlap, if a shaft of one runs in a bore of the other, or if one is
/// a screw that passes through the other. Edges are worked out when they are asked for, so the cost
/// does not grow with the product. For one thread at a time. All functions throw `Cancelled`.
class HoldGraph {
 public:
  /// The mock-up and the progress must outlive it.
  HoldGraph(
      const assembly::Mockup& mockup, double tolerance, Progress& progress,
      std::shared_ptr<fitup::KnownPassages> passages = std::make_shared<fitup::KnownPassages>())
      : surroundings_(mockup, progress),
        finder_(surroundings_, tolerance, std::move(passages)),
        tolerance_(tolerance),
        progress_(progress) {}

  const fitup::Surroundings& surroundings() const { return surroundings_; }
  fitup::Cache& cache() { return cache_; }
  double tolerance() const { return tolerance_; }

  Occurrence unit_of(Occurrence part) const {
    return surroundings_.catalogue().bought_holder(part).value_or(part);
  }

  fasteners::PartKind kind_of_unit(Occurrence part) const {
    return surroundings_.catalogue().at(unit_of(part)).kind;
  }

  /// The units that hold a node from outside it.
  Occurrences neighbours_of(Occurrence node);

  /// The part must be a screw or a stud.
  fitup::ScrewedJoint joint_of(const Member& screw) const {
    progress_.throw_if_cancelled();
    return finder_.joint_of(screw);
  }

  /// The joints whose screws are this part or pass through it.
  std::vector<fitup::ScrewedJoint> joints_through(const Member& part) const;

 private:
  bool hold_each_other(const Member& a, const Member& b);

  fitup::Surroundings surroundings_;
  fitup::JointFinder finder_;
  fitup::Cache cache_;
  Tester tester_;
  double tolerance_;
  Progress& progress_;
};

/// What goes along with some nodes, without those nodes: the screws that hold them, with their nuts
/// and washers, and all that only these carry. Fixed nodes stay. If there is none, the largest
/// other part is the ground, and stays. A subassembly stands for its parts if all of them go.
Occurrences attached_to(HoldGraph& graph, const Occurrences& nodes);

/// The nodes in their order, and then all that is attached to them.
Occurrences with_attached(HoldGraph& graph, Occurrences nodes);

}  // namespace maquette::motion
