// Proposes changes of a dimension, edits of holes and other screws that clear a finding or a
// problem. Each is judged by the check itself.
#pragma once

#include "modeler/remedy/proposal.hpp"

namespace maquette::remedy {

/// The names of the faces that bound the fault, the nearest first. `side` is 0 for the finding's
/// first part and 1 for its second, and `history` is that part's.
std::vector<feature::Names> faces_at_fault(const assembly::Mockup& mockup,
                                           const interference::Finding& finding, int side,
                                           const feature::History& history);

/// Adds changes to the moves that `propose_moves` has found, and ranks them all. The changes keep
/// the gap that was wanted, or failing that the gap of the moves. Throws `Cancelled`.
void add_changes(Resolution& resolution, const Request& request,
                 feature::Regeneration& regeneration);

}  // namespace maquette::remedy
