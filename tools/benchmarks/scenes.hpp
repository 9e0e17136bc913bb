// Large assemblies made from the subject. Each is written as STEP into `scenes` beside the program,
// and imported from there.
#pragma once

#include "tools/benchmarks/subject.hpp"

namespace maquette::bench {

struct PeerRun;

struct Scene {
  std::string step;
  std::string project;
  std::size_t parts = 0;
  Measured import;
  mutable std::shared_ptr<const PeerRun> by_fcl = {};  ///< Once a row has asked for it.
};

/// The subject in lines of ten, nested by tens, just clear of each other. `copies` is a power of
/// ten.
const Scene& rows_of(const Subject& subject, std::size_t copies);

/// The largest of the files, or with none the subject as STEP.
std::string largest_file(const Subject& subject);

/// The same parts at the same places, with no hierarchy.
const Scene& flat_of(const Subject& subject, std::size_t copies);

/// Its parts at random poses in a cube of side 35 mm times the cube root of their number, in
/// subassemblies of 100 that all overlap.
const Scene& heap_of(const Subject& subject, std::size_t parts);

/// Parts that all differ, made by varying the demos' parameters, side by side and just clear.
const Scene& unique_parts(const Subject& subject, std::size_t parts);

}  // namespace maquette::bench
