// The table of a family's member, with the size that it has.
#pragma once

#include "modeler/design/feature/feature.hpp"

#include <iosfwd>

namespace maquette::report {

void write_sizes(std::ostream& out, const feature::Feature& member);
void write_sizes_json(std::ostream& out, const feature::Feature& member);

/// A size's values, as `L = 40, D = 12`, or why it cannot be made. `row` counts from 0.
std::string values_of_size(const feature::Feature& member, std::size_t row);

}  // namespace maquette::report
