// Cuts the geometry of a few items out of a STEP file, as a small file of its own for a worker.
// So the kernel never sees the product structure, names or other parts, and parts load in parallel.
#pragma once

#include "modeler/exchange/step_products.hpp"
#include "modeler/kernel/step_transfer.hpp"

namespace maquette::exchange {

/// The items share their units and placement. `scale` enlarges the whole product.
kernel::Transfer excerpt(const StepFile& file, const StepColours& colours,
                         std::span<const Item> items, double scale);

}  // namespace maquette::exchange
