// Reads the joint between two clusters from their bonds.
#pragma once

#include "modeler/mechanism/clusters.hpp"

#include <set>

namespace maquette::mechanism {

/// How sure it is that two clusters are meant to move, from the least to the most.
enum class Trust : std::uint8_t {
  touch,    ///< They only lie on each other.
  clamped,  ///< One screw, two dowels or a corner leaves them a freedom, perhaps by chance.
  guided,   ///< A shaft, a closed guide or a ball.
};

struct Reading {
  /// Its links are the meeting's clusters. Its kind is `none` if no faces mate.
  Joint joint;
  Trust trust = Trust::touch;
  bool touches = false;
  /// A cylindrical joint slides far, as a carriage on a rod does. Otherwise its slide may be play.
  bool slides_far = false;
  double area = 0;
};

/// For one thread at a time. Throws `Cancelled`.
class JointReader {
 public:
  /// All arguments must outlive it.
  JointReader(motion::HoldGraph& graph, const Neighbourhood& neighbourhood, Clusters& clusters,
              const Progress& progress);

  Reading read(const Meeting& meeting);

  bool is_a_bearing(Occurrence part) const;

 private:
  /// Whether cluster `b` can make a small motion without running into `a`.
  bool is_free(const Meeting& meeting, const Pose& motion);
  bool turns_either_way(const Meeting& meeting, const Axis& axis);
  bool slides_either_way(const Meeting& meeting, const Vec3& way);
  /// How far the smaller of the two clusters reaches from an axis.
  double reach_from(const Meeting& meeting, const Axis& axis) const;
  void read_flat(const Meeting& meeting, std::span<const Mate> mates, Reading& reading);
  void read_round(const Meeting& meeting, std::span<const Mate> mates, Reading& reading);

  motion::HoldGraph& graph_;
  Clusters& clusters_;
  const Progress& progress_;
  motion::Tester tester_;
  std::set<Occurrence> bushes_;  ///< The parts that sit in a bore and have a shaft in their own.
};

}  // namespace maquette::mechanism
