// Turns the items of many STEP products into bodies, on all cores.
#pragma once

#include "modeler/exchange/step_products.hpp"
#include "modeler/kernel/shape.hpp"

namespace maquette::exchange {

struct ProductShape {
  const StepFile* file;
  const StepColours* colours;
  const Product* product;
  double scale;
};

struct LoadedShape {
  std::vector<kernel::MeshedShape> bodies;
  std::string problem;  ///< The first thing that was lost, if any.
};

/// One result for each shape, in order. A body that fails costs only itself. Throws `Cancelled`.
std::vector<LoadedShape> load_shapes(std::span<const ProductShape> shapes, kernel::Workers& workers,
                                     Progress& progress);

}  // namespace maquette::exchange
