// Fresh summaries of scenes, verified.
#pragma once

#include "tools/benchmarks/scenes.hpp"

namespace maquette::bench {

/// One of the counts in the JSON of a check.
std::size_t count_in(const Measured& check, const char* kind);

Measured summarise(const std::string& project);

/// Throws `Error` unless it finds so many times the clashes and contacts of the subject.
Measured summarise_copies(const Subject& subject, const Scene& scene);

}  // namespace maquette::bench
