#include "app/commands/jobs.hpp"

#include "modeler/design/direct/jobs.hpp"
#include "modeler/design/family/solid.hpp"
#include "modeler/design/feature/machining.hpp"
#include "modeler/kernel/blank.hpp"
#include "modeler/kernel/common_volume.hpp"
#include "modeler/kernel/merged_set.hpp"
#include "modeler/kernel/screw.hpp"
#include "modeler/kernel/transfer/iges_transfer.hpp"
#include "modeler/kernel/transfer/step_items.hpp"
#include "modeler/kernel/transfer/step_transfer.hpp"

namespace maquette::commands {

std::vector<kernel::Job> worker_jobs() {
  return {kernel::transfer_job, kernel::mesh_job,          kernel::bodies_job,
          kernel::iges_job,     kernel::common_volume_job, kernel::step_items_job,
          kernel::blank_job,    feature::rebuilding_job,   feature::machining_job,
          direct::sighting_job, direct::editing_job,       kernel::merging_job,
          family::solid_job,    kernel::screw_job};
}

}  // namespace maquette::commands
