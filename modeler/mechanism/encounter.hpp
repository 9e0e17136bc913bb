// When two parts clash on a track.
#pragma once

#include "modeler/mechanism/sieve.hpp"

namespace maquette::mechanism {

/// The deepest that a pair may overlap without a hit: the tolerance, on top of what it has at rest.
double allowance_of(const interference::Verdict& at_rest, double tolerance);

/// A time in which the pair stays too close to be proved clear. It has been tried at steps there.
struct Doubt {
  double from;
  double to;
  double depth;  ///< Between the steps, an overlap may grow by this much unseen.
  bool overlaps_at_rest = false;
};

/// One doubt that covers both.
Doubt joined(const Doubt& one, const Doubt& other);

/// For one thread at a time. All arguments must outlive it. Everything throws `Cancelled`.
class Encounter {
 public:
  Encounter(const PartPair& pair, const Track& track, double tolerance, const Progress& progress);

  /// The first time before `until` at which the static check calls the pair a hit.
  std::optional<double> first_hit(double until = infinity);

  /// The last such time. The pair must have a first.
  double last_hit(double first);

  /// The deepest overlap between two such times, with its point in the frame of A.
  std::pair<double, interference::Verdict> worst_between(double first, double last) const;

  /// What the searches so far could not decide, in the order in which they met it.
  const std::vector<Doubt>& doubts() const { return doubts_; }

 private:
  class Search;

  bool hits_at(double time) const;
  bool has_an_active_face_inside(bool of_b);

  const PartPair& pair_;
  const Track& track_;
  double tolerance_;
  const Progress& progress_;
  Sieve sieve_;
  interference::Verdict at_rest_;
  double allowance_;
  /// It overlaps at rest, in a way that the motion changes. Then only its depth can tell.
  bool is_sunk_ = false;
  std::vector<Doubt> doubts_;
};

}  // namespace maquette::mechanism
