// The colours that a file gives to single uses of a part, over the part's own.
//
// They are kept in `Relation::colours`. The empty key stands for the use itself. Any other key
// leads down from it by names and ordinals, so a colour survives copying and a new revision.
#pragma once

#include "modeler/assembly/tree.hpp"

namespace maquette::assembly {

struct UseColour {
  std::vector<RelationId> uses;  ///< From the top down: each is in the assembly of the one before.
  Colour colour;
};

/// Records the colours in a BOM whose siblings are numbered.
void give_colours(Bom& bom, std::span<const UseColour> colours);

/// Each occurrence that has such a colour. The colour holds for all under it too, and a later
/// entry goes over an earlier one.
std::vector<std::pair<Occurrence, Colour>> coloured_occurrences(const Tree& tree);

}  // namespace maquette::assembly
