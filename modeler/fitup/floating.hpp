// The groups of parts that nothing holds to the rest of the product.
#pragma once

#include "modeler/fitup/memory.hpp"
#include "modeler/fitup/sets.hpp"
#include "modeler/interference/check.hpp"
#include "modeler/interference/near_pairs.hpp"

namespace maquette::fitup {

/// `joined` has a set for each group, over all occurrences. Each but the largest gets a finding,
/// against the nearest part outside it. Without figures, the findings are only for counting.
std::vector<interference::Finding> list_floating(const assembly::Mockup& mockup, Sets& joined,
                                                 const interference::Settings& settings,
                                                 Memory& memory, Progress& progress);

}  // namespace maquette::fitup
