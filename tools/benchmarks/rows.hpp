// Each row measures once, verifies its answers, and throws `Error` if they are wrong.
#pragma once

#include <algorithm>
#include <chrono>
#include "tools/benchmarks/subject.hpp"

namespace maquette::bench {

struct Row {
  double seconds = 0;
  std::map<std::string, double> figures;
};

double seconds_for(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return kernel::Seconds(std::chrono::steady_clock::now() - start).count();
}

inline double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at(values.size() / 2);
}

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

/// A changed dimension of a part with 30 features, beside the bare kernel. It needs no subject.
Row quick_tweak(const Subject& subject);

/// Moves and deletes each hole and pocket of all the files, beside OpenCASCADE's defeaturing.
Row direct_survey(const Subject& subject);

/// The same direct edit in a block and in a part of a thousand faces. It needs no subject.
Row direct_locality(const Subject& subject);

/// Chains of 50 to 400 components, solved together (SM) and one by one (SQ). It needs no subject.
Row dimensioning(const Subject& subject);

}  // namespace maquette::bench
