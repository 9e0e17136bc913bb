// The materials, densities and user-defined attributes of a STEP file's products.
#pragma once

#include "modeler/exchange/step_products.hpp"

namespace maquette::exchange {

/// A property that cannot be read is passed over, so a density in doubt stays unknown.
void read_properties(const StepFile& file, std::map<EntityId, Product>& products);

}  // namespace maquette::exchange
