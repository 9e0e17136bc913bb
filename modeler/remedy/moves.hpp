// Proposes moves that clear a finding or a problem, each judged by the check itself.
#pragma once

#include "modeler/remedy/proposal.hpp"

namespace maquette::remedy {

/// It needs no kernel, so it is quick. `add_changes` goes on from its result. Throws `Cancelled`.
Resolution propose_moves(const Request& request, Progress& progress);

}  // namespace maquette::remedy
