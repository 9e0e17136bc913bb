// The ready-made ways to do what Maquette does. Those that find overlaps use all cores.
#pragma once

#include "tools/benchmarks/subject.hpp"

namespace maquette::bench {

/// OpenCASCADE's Boolean intersection of each pair whose boxes overlap. Any volume counts. It runs
/// in workers, since it can crash or hang; a pair gets a minute.
Answer by_booleans(const Subject& subject);

/// FCL's collision test on meshes of 0.05 mm and 0.5 rad. Building its trees is timed, and meshing
/// is not.
Answer by_fcl(const Subject& subject);

/// The seconds in which OpenCASCADE reads and welds an STL file and FCL builds its tree. Throws
/// `Error` if that has another number of triangles.
double read_stl_into_fcl(const std::string& file, std::size_t triangles);

}  // namespace maquette::bench
