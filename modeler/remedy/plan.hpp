// A change of the product that is worked out before it is made: moves, edits of holes, a dimension,
// and other screws. It leaves all occurrence numbers as they are.
#pragma once

#include "modeler/design/feature/tweak.hpp"
#include "modeler/motion/align.hpp"
#include "modeler/remedy/repairs.hpp"
#include "modeler/remedy/screws.hpp"

namespace maquette::remedy {

using motion::Motion;

struct Move {
  Occurrences nodes;  ///< The node that it is about, and then all that goes along.
  Motion motion;

  bool operator==(const Move&) const = default;
};

struct DimensionChange {
  Occurrence node;
  feature::Tweak tweak;

  bool operator==(const DimensionChange&) const = default;
};

struct Plan {
  std::vector<Move> moves = {};
  std::vector<Repair> repairs = {};
  std::optional<DimensionChange> dimension = {};
  std::vector<ScrewChange> screws = {};
  bool only_here = false;  ///< A moved node in an assembly of several uses gets a copy of that.

  bool operator==(const Plan&) const = default;

  bool changes_shapes() const { return !repairs.empty() || dimension || !screws.empty(); }

  /// The node that the plan is mainly about. The plan must not be empty.
  Occurrence subject() const;
};

/// The BOM with all of a plan but its moves. The regeneration keeps the new shapes. Throws `Error`
/// if one cannot be made.
assembly::Bom with_shapes_of(const Plan& plan, const assembly::Mockup& mockup,
                             feature::Regeneration& regeneration);

/// The product after the whole plan, whatever is fixed. `regeneration` may be null if no shape
/// changes.
assembly::Mockup after(const Plan& plan, const assembly::Mockup& mockup,
                       feature::Regeneration* regeneration);

}  // namespace maquette::remedy
