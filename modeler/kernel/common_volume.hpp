// The kernel's opinion on how much two solids overlap. It is sometimes wrong: verify it.
#pragma once

#include "modeler/base/geometry.hpp"
#include "modeler/kernel/shape.hpp"

namespace maquette::kernel {

/// The volume of the Boolean intersection of two B-reps, in cubic millimetres. Runs in a worker.
/// Throws `Error`.
double common_volume(const Shape& a, const Shape& b, const Pose& a_from_b, Seconds limit,
                     Workers& workers, const Progress& progress);

extern const Job common_volume_job;

}  // namespace maquette::kernel
