// The parts around a change, as a small product of their own that the whole check can run on.
#pragma once

#include "modeler/check/interference/check.hpp"
#include "modeler/check/interference/near_pairs.hpp"

namespace maquette::remedy {

using assembly::Occurrence;
using assembly::Occurrences;

/// The parts within `reach` of the boxes, the parts that those touch, and the assemblies that hold
/// them all, in rising order. The second ring completes the joints of the first. It is empty if
/// that is so much that the whole product is quicker to check.
Occurrences neighbourhood_of(const assembly::Tree& tree, const interference::PartSet& all_parts,
                             std::span<const Box> boxes, double reach);

struct Excerpt {
  assembly::Mockup mockup;                ///< Its occurrence N is the Nth of the nodes.
  std::vector<interference::Rule> rules;  ///< The product's rules, with selectors that work here.
};

/// `nodes` are as `neighbourhood_of` gives them.
Excerpt excerpt_of(const assembly::Mockup& mockup, const Occurrences& nodes,
                   std::span<const interference::Rule> rules);

}  // namespace maquette::remedy
