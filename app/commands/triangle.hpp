// The example of Lee and Kim: a triangle that its three sides drive.
#pragma once

#include "app/commands/context.hpp"
#include "modeler/assembly/mockup.hpp"

namespace maquette::commands {

assembly::Draft build_triangle(const Context& context);

}  // namespace maquette::commands
