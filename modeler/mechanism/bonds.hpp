// How neighbouring parts bear on each other, gathered outwards from some of them. The cost follows
// the parts that are reached, not the product.
#pragma once

#include "modeler/check/fitup/conditions.hpp"
#include "modeler/mechanism/mechanism.hpp"
#include "modeler/motion/holds.hpp"

namespace maquette::mechanism {

/// A condition between two parts, with what decides whether it guides or holds.
struct Mate : fitup::Condition {
  Occurrence shaft = 0;  ///< For a fit, the part on the inside.
  /// How much longer the shaft is than the bore, or the reverse.
  double spare_length = 0;
  bool is_loose = false;  ///< The hole has more play than a running fit.
  bool is_a_screw = false;
};

/// Two parts that are near each other.
struct Bond {
  Occurrence a;
  Occurrence b;
  std::vector<Mate> mates;
  bool touches = false;
  bool is_tight = false;  ///< A thread or a press fit makes the two as one.
  double area = 0;        ///< Roughly how much of them meets.
};

struct Neighbourhood {
  /// Each part that has been reached, with its unit: the node that it moves as a whole with.
  std::map<Occurrence, Occurrence> units;
  std::vector<Bond> bonds;  ///< Between parts of different units.
};

/// Gathers all that hangs together with the seeds, other than through the `ground`. The nodes in
/// `wholes` and bought subassemblies are units; of two that hold a part, the lower counts. Throws
/// `Cancelled`.
Neighbourhood neighbourhood_of(motion::HoldGraph& graph, const Occurrences& seeds,
                               const Occurrences& wholes, std::optional<Occurrence> ground,
                               Progress& progress);

}  // namespace maquette::mechanism
