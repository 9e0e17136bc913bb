// Puts another standard screw in the place of one: a longer, a shorter, or one with a smaller head.
#pragma once

#include "modeler/assembly/selector.hpp"
#include "modeler/check/fasteners/catalogue.hpp"
#include "modeler/design/feature/regeneration.hpp"

namespace maquette::remedy {

struct ScrewChange {
  assembly::Occurrences screws;  ///< They are uses of one part.
  double length;
  bool to_cap_head;
  std::string designation;  ///< The new screw: "M6×16 socket cap screw".

  bool operator==(const ScrewChange&) const = default;
};

/// The same screw in another length, without its uses.
ScrewChange to_length(const fasteners::Identity& screw, double length);

/// A socket cap screw (ISO 4762) of the same size, if there is one and its head is narrower.
std::optional<ScrewChange> to_cap_screw(const fasteners::Identity& screw);

/// Uses such a screw if the product has one, and otherwise makes it. `bom` is that of the mock-up,
/// perhaps with other screws changed. The old part stays in it. Throws `Error`.
void change_screws(assembly::Bom& bom, const assembly::Mockup& mockup, const ScrewChange& change,
                   feature::Regeneration& regeneration);

}  // namespace maquette::remedy
