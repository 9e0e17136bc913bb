// The two ready-made ways to find overlaps. Both use all cores.
#pragma once

#include "tools/benchmarks/subject.hpp"

namespace maquette::bench {

/// OpenCASCADE's Boolean intersection of each pair whose boxes overlap. Any volume counts. It runs
/// in workers, since it can crash or hang; a pair gets a minute.
Answer by_booleans(const Subject& subject);

/// FCL's collision test on meshes of 0.05 mm and 0.5 rad. Building its trees is timed, and meshing
/// is not.
Answer by_fcl(const Subject& subject);

}  // namespace maquette::bench
