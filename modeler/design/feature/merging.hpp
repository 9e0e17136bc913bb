// Merges what two people have done to the features of one part.
#pragma once

#include "modeler/design/feature/feature.hpp"

namespace maquette::feature {

/// Nothing if both have changed the same value, choice or reference, or both have added, deleted or
/// reordered features. The result has still to take its values, and to be regenerated.
std::optional<History> merged(const History& base, const History& mine, const History& theirs);

}  // namespace maquette::feature
