// How near two parts come on a track.
#pragma once

#include "modeler/check/interference/gap.hpp"
#include "modeler/mechanism/pair_motion.hpp"

namespace maquette::mechanism {

struct Approach {
  double time;
  interference::Gap gap;  ///< In the frame of A.
};

/// The gap at one time, if it is within `reach`.
std::optional<Approach> approach_at(const PartPair& pair, const Track& track, double time,
                                    double reach);

/// The least gap, if it is clearly below `reach`. No gap is less by a tenth, or by twice the
/// tolerance. Throws `Cancelled`.
std::optional<Approach> nearest_approach(const PartPair& pair, const Track& track, double tolerance,
                                         double reach, const Progress& progress);

/// Narrows a gap down to the least one around its time.
Approach nearest_around(const PartPair& pair, const Track& track, const Approach& start);

}  // namespace maquette::mechanism
