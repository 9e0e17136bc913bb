// A product that was written in another unit than its last revision.
#pragma once

#include "modeler/assembly/mockup.hpp"

namespace maquette::compare {

/// The ratio of two units by which most parts of the same name have grown, or 1.
double unit_factor_between(const assembly::Mockup& before, const assembly::Mockup& after);

/// The product with all its lengths multiplied. Its shapes get new ids.
assembly::Mockup rescaled(const assembly::Mockup& mockup, double factor);

}  // namespace maquette::compare
