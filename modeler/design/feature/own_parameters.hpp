// The parameters that a direct edit has for its numbers, such as `direct1_x`, so that `set` can
// change them.
#pragma once

#include "modeler/assembly/driven.hpp"
#include "modeler/design/feature/driving.hpp"

namespace maquette::feature {

/// Moves each plain number of the feature into a parameter: the parameter that the option had
/// `before`, or a new one. Returns whether there was such a number.
bool keep_in_parameters(assembly::Bom& bom, PartId part, Feature& feature, const Feature& before);

/// Deletes the parameters that direct edits in `before` had, and that nothing uses any more.
void drop_idle_parameters(assembly::Bom& bom, PartId part, const History& before,
                          const assembly::ParameterFollower& follower);

}  // namespace maquette::feature
