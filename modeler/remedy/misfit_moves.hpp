// Proposes the move that mends a fit-up finding, for each node that could make it.
#pragma once

#include "modeler/remedy/search.hpp"

namespace maquette::remedy {

/// Returns why there is no such move, as a whole sentence, if that is known. Throws `Cancelled`.
std::string offer_misfit_moves(Search& search);

}  // namespace maquette::remedy
