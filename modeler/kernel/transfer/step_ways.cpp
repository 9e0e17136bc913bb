#include "modeler/kernel/transfer/step_ways.hpp"

#include "modeler/base/tolerances.hpp"

#include <Interface_Static.hxx>

namespace maquette::kernel {

void StepWaySetting::set(StepWay way) {
  constexpr int as_the_file_prefers = 0;
  constexpr int only_in_space = -3;
  Interface_Static::SetIVal("read.surfacecurve.mode", way == StepWay::from_space_curves
                                                          ? only_in_space
                                                          : as_the_file_prefers);
  Interface_Static::SetIVal("read.precision.mode", way == StepWay::loosely ? 1 : 0);
  if (way == StepWay::loosely) {
    Interface_Static::SetRVal("read.precision.val", tolerance::edge_noise);
  }
}

}  // namespace maquette::kernel
