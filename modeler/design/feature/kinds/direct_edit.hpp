// What the options of a feature of the kind `direct` mean.
#pragma once

#include "modeler/design/direct/editing.hpp"
#include "modeler/design/feature/feature.hpp"

namespace maquette::feature {

direct::Operation::Kind operation_kind_of(const Feature& feature);

}  // namespace maquette::feature
