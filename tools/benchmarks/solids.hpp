// The solids that the surveys of edits work on.
#pragma once

#include "modeler/kernel/named_solid.hpp"
#include "tools/benchmarks/subject.hpp"

namespace maquette::bench {

/// Visits each exact solid of each part of the subject's files, or of the pump if there are none.
/// Its name is its file's and a number. Of solids with the same faces and volume, it takes one.
void for_each_solid(
    const Subject& subject, kernel::Workers& workers,
    const std::function<void(const std::string&, const kernel::NamedSolid&)>& visit);

}  // namespace maquette::bench
