// Pictures of scenes, verified.
#pragma once

#include "tools/benchmarks/subject.hpp"

namespace maquette::bench {

/// The whole of `maquette render` at 1600x900. Throws `Error` if the picture shows next to nothing.
Measured picture_of(const std::string& project);

struct Orbit {
  Measured run;
  double frame_ms;
  double worst_ms;
};

/// The same with one turn of 90 frames first.
Orbit orbit_of(const std::string& project);

}  // namespace maquette::bench
