// A designer's claim on a subassembly keeps others from editing it and all under it.
#pragma once

#include "modeler/assembly/tree.hpp"

#include <unordered_set>

namespace maquette::assembly {

/// The claimed occurrence that is this one or holds it, if any.
std::optional<Occurrence> claim_over(const Tree& tree, Occurrence occurrence);

/// Another user's claim that keeps `user` from moving an occurrence. Unless `only_here`, the other
/// uses of its assembly count too.
std::optional<Occurrence> claim_against(const Tree& tree, Occurrence occurrence, bool only_here,
                                        std::string_view user);

/// The parts of `before` whose own row, or whose list of children or their places, is not the same
/// in `after`.
std::unordered_set<PartId> changed_parts(const Bom& before, const Bom& after);

/// Throws an `Error` with the owner's name if `after` differs in anything that someone other than
/// `user` has claimed: the position of a claimed node, or any part or relation under it. Who owns
/// what is not compared.
void respect_claims(const Tree& before, const Bom& after, std::string_view user);

/// The BOM with the occurrence claimed by `user`. Throws an `Error` if that claim would lie in
/// another user's, or hold one.
Bom claimed(const Tree& tree, Occurrence occurrence, const std::string& user);

}  // namespace maquette::assembly
