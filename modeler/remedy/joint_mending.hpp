// Proposes what puts a screwed joint right, at all the places of a problem at once.
#pragma once

#include "modeler/remedy/search.hpp"

namespace maquette::remedy {

/// Offers to seat the screws, to centre nuts and washers on them, to centre them in their holes
/// with the other holes following, and to take other standard screws. `changes_shapes` picks
/// between the plans that only move and the others. Throws `Cancelled`.
void offer_joint_mending(Search& search, bool changes_shapes, double clearance);

}  // namespace maquette::remedy
