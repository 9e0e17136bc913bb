// Each row measures once, verifies its answers, and throws `Error` if they are wrong.
#pragma once

#include "tools/benchmarks/subject.hpp"

namespace maquette::bench {

struct Row {
  double seconds = 0;
  std::map<std::string, double> figures;
};

/// A fresh check with depths, beside Booleans and FCL.
Row fresh_check(const Subject& subject);

/// What the fit-up checks add to a fresh check.
Row fit_up(const Subject& subject);

/// Import, picture and check of one flat STEP file of 100,000 occurrences of the subject's parts.
Row hundred_thousand(const Subject& subject);

/// Import of a torus of 250,000 to 2 million triangles, as STL and OBJ. It needs no subject.
Row large_mesh(const Subject& subject);

/// Random sketches of 20 to 2,000 entities, beside SolveSpace. It needs no subject.
Row sketch_solver(const Subject& subject);

}  // namespace maquette::bench
