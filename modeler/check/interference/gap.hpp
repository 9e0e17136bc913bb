// The least distance between the exact boundaries of two bodies.
#pragma once

#include "modeler/check/interference/body_pair.hpp"

#include <optional>

namespace maquette::interference {

struct Gap {
  Vec3 on_a;
  Vec3 on_b;
  double distance;  ///< Zero where the boundaries touch or cross.
};

/// Nothing if they are further apart than `reach`. Stops at the first gap of `enough` or less.
std::optional<Gap> find_gap(const BodyPair& pair, double reach, double enough);

/// As above, for the places where two faces come near. The gap may be that of other faces beside.
std::optional<Gap> find_gap(const BodyPair& pair, FacePair faces, double reach, double enough);

/// The least gap around a place, which is looked for within about `span` of it.
Gap gap_near(const BodyPair& pair, const Vec3& place, double span);

}  // namespace maquette::interference
