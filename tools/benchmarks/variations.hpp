// Many different parts, with no file to take them from.
#pragma once

#include "modeler/assembly/mockup.hpp"

namespace maquette::bench {

/// So many parts of the demos, each with its parameters changed by up to a tenth, and all with
/// different shapes. The draft has no relations.
assembly::Draft variations_of_demos(std::size_t count);

}  // namespace maquette::bench
