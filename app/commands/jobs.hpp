#pragma once

#include "modeler/kernel/workers.hpp"

namespace maquette::commands {

/// All that a worker process can be asked to do.
std::vector<kernel::Job> worker_jobs();

}  // namespace maquette::commands
