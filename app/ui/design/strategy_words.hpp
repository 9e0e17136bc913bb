// The dimensioning strategies in an engineer's words.
#pragma once

#include "modeler/design/process/design.hpp"

namespace maquette::ui {

struct StrategyWords {
  std::string_view name;
  std::string_view when;  ///< When the strategy fits.
};

inline StrategyWords words_for(process::Strategy strategy) {
  constexpr std::array<StrategyWords, 5> all{
      {{"As its parent", "The node takes the strategy of the node above it."},
       {"All at once",
        "For a small layout, or one whose dimensions depend on each other both ways."},
       {"One after another", "For components that hang from one datum in chains, with no loop."},
       {"Joints first, together",
        "For a linkage whose joints set the sizes and can only be placed together."},
       {"Joints first, in turn",
        "For a frame or a truss whose joints can each be placed from earlier ones."}}};
  return all.at(static_cast<std::size_t>(strategy));
}

}  // namespace maquette::ui
