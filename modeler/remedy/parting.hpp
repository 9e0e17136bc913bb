// Proposes slides and turns that take two parts out of each other, or far enough apart.
#pragma once

#include "modeler/remedy/search.hpp"

namespace maquette::remedy {

/// Offers slides of each candidate, alone or with what is attached to it, and turns about its
/// pivot. Returns why there is none, as a whole sentence, if that is known. Throws `Cancelled`.
std::string offer_parting_moves(Search& search, double clearance);

/// Offers slides of each screwed candidate across its screws, with its holes following. Throws
/// `Cancelled`.
void offer_parting_with_holes(Search& search, double clearance);

}  // namespace maquette::remedy
