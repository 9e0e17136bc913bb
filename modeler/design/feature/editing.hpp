// Every edit of a part's features as words, which scripts and the window both use.
#pragma once

#include "modeler/design/feature/library.hpp"
#include "modeler/design/feature/neighbours.hpp"
#include "modeler/design/feature/regeneration.hpp"

namespace maquette::feature {

struct Surroundings {
  /// Without one nothing is built, and only a sketch that is drawn in is solved.
  Regeneration* regeneration = nullptr;

  Library* library = nullptr;

  Seat seat = {};  ///< The use of the part beside which neighbours are picked.

  sketch::MayContinue may_continue = sketch::endless;
};

struct Outcome {
  std::string description;
  Number current = 0;  ///< The feature that was added or edited last, if it is still there.
  std::vector<sketch::Id> made;  ///< In its sketch.
};

/// Carries out actions that are parted by the word `then`, and regenerates what they change. Throws
/// an `Error`, and may then leave the BOM half changed.
///
/// A new feature that cannot be built is refused, and so is a value that a sound part cannot be
/// built with. What changes a sketch's outline or the order of things is kept, and marks what it
/// breaks.
Outcome edit_features(assembly::Bom& bom, PartId part, std::span<const std::string> words,
                      const Surroundings& surroundings);

/// A line for each action, and for each kind with its options.
std::string list_actions();

}  // namespace maquette::feature
