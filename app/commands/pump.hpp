// The pump demo: a centrifugal pump, its coupling and its motor on one base plate.
//
// Four faults are planted. The guard cuts 1.5 mm into the coupling, the shaft sleeve is a 0.06 mm
// press fit, one washer is there twice, and one of the cover's holes is 0.4 mm off. Screws in
// tapped holes show as threads.
#pragma once

#include "app/commands/context.hpp"
#include "modeler/assembly/mockup.hpp"

namespace maquette::commands {

assembly::Draft build_pump(const Context& context);

}  // namespace maquette::commands
