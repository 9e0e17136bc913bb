// Plain stock that stands for a part until it is modelled.
#pragma once

#include "modeler/base/geometry.hpp"
#include "modeler/kernel/shape.hpp"

namespace maquette::kernel {

/// A box from the origin to `size`. Both run in a worker, and throw `Error`.
MeshedShape box_blank(const Vec3& size, Workers& workers, const Progress& progress);

/// On the Z axis from the origin. With a bore of more than 0 it is a tube.
MeshedShape round_blank(double diameter, double length, double bore, Workers& workers,
                        const Progress& progress);

extern const Job blank_job;

}  // namespace maquette::kernel
