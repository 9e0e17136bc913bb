// A designer's claim on a subassembly keeps others from editing it and all under it.
#pragma once

#include "modeler/assembly/tree.hpp"

namespace maquette::assembly {

/// The claimed occurrence that is this one or holds it, if any.
std::optional<Occurrence> claim_over(const Tree& tree, Occurrence occurrence);

/// Throws an `Error` with the owner's name if `after` differs in anything that someone other than
/// `user` has claimed: the position of a claimed node, or any part or relation under it. Who owns
/// what is not compared.
void respect_claims(const Tree& before, const Bom& after, std::string_view user);

/// Throws an `Error` if a claim by `user` would lie in another's, or hold one.
Bom claimed(const Tree& tree, Occurrence occurrence, const std::string& user);

}  // namespace maquette::assembly
