// What the features that sweep from a sketch share.
#pragma once

#include "modeler/feature/kinds.hpp"
#include "modeler/feature/site.hpp"

namespace maquette::feature {

/// Its sketch's lone points and circles' centres, other than construction. Throws `Error` for none.
std::vector<sketch::Id> places_in(const Feature& feature);

/// 1 if it goes along its sketch's normal, and -1 if it goes into the face.
double sense_of(const Feature& feature, kernel::Mode mode);

/// How far it goes to be through all.
double depth_through(const Site& site, const Pose& plane, double sense);

}  // namespace maquette::feature
