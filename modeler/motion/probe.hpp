// Tries a node at other places against all that stays, without changing the mock-up. Only pairs
// across the node's boundary are looked at.
#pragma once

#include "modeler/check/measure/distance.hpp"
#include "modeler/motion/tester.hpp"

namespace maquette::motion {

/// A moving part at the place that was tried, and a part that it meets.
struct Meeting {
  Member mover;
  Member other;
  Verdict verdict;
};

/// How a node lies among its neighbours.
struct Survey {
  std::vector<Meeting> clashes;  ///< Threads are left out.
  Occurrences touched;           ///< The parts that it touches and does not clash with.

  /// The least gap to a part that it neither touches nor clashes with, if one is near.
  std::optional<measure::Distance> nearest;
};

/// The mock-up must outlive the probe. For one thread at a time. Motions are in the world, from
/// where the node is in the mock-up. All queries throw `Cancelled`.
class Probe {
 public:
  /// Unless `only_here`, the node moves in every use of its assembly.
  Probe(const assembly::Mockup& mockup, Occurrence node, bool only_here, double tolerance)
      : Probe(mockup, Occurrences{node}, only_here, tolerance) {}

  /// Several nodes, none of which holds another, move as one.
  Probe(const assembly::Mockup& mockup, const Occurrences& nodes, bool only_here, double tolerance);

  /// Leaves nodes out of all further trials, as if they had been taken off.
  void take_off(const Occurrences& nodes);

  double tolerance() const { return tolerance_; }
  double size() const { return size_; }  ///< The diagonal of the node's box.
  /// All the parts that do not move.
  const interference::PartSet& surroundings();
  Tester& tester() { return tester_; }

  /// The parts that move, in the same order for every motion.
  std::vector<Member> movers(const Pose& motion) const;

  /// The deepest that two parts may overlap without making things worse: the tolerance, on top of
  /// any clash that they have in the mock-up.
  double allowance(const Member& mover, const Member& other, const Progress& progress);

  /// The clashes that the motion would bring or deepen.
  std::vector<Meeting> blockers(const Pose& motion, const Progress& progress);

  /// A part that the motion would bring or deepen a clash with. It is far quicker than `blockers`.
  std::optional<Occurrence> any_blocker(const Pose& motion, const Progress& progress);

  /// Without `figures` it gives only verdicts, which is quick enough for each frame of a drag: a
  /// depth is then a lower bound, and there is no nearest gap.
  Survey survey(const Pose& motion, bool figures, const Progress& progress);

 private:
  struct LinkedUse {
    Pose there_from_here;  ///< Takes the node to this use of it.
    std::vector<Member> members;
  };

  /// The fixed parts within `reach` of the movers, and some more.
  const interference::PartSet& neighbours(const interference::PartSet& moved, double reach);
  void visit_pairs(const Pose& motion, double reach, const interference::PartSet::Visit& visit);

  const assembly::Mockup& mockup_;
  double tolerance_;
  double size_ = 0;
  Occurrences tops_;             ///< The nodes that move or have been taken off, in rising order.
  std::vector<LinkedUse> uses_;  ///< The first holds all the nodes themselves.
  std::map<Occurrence, std::size_t> use_of_top_;
  std::optional<interference::PartSet> surroundings_;
  std::optional<interference::PartSet> neighbours_;
  Box neighbourhood_;  ///< Every fixed part that meets this box is in `neighbours_`.
  Tester tester_;
};

}  // namespace maquette::motion
