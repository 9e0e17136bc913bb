// What merging a table into a project came to.
#pragma once

#include "modeler/exchange/table/table_merge.hpp"

#include <iosfwd>

namespace maquette::report {

/// Writes the rows that matched no part, if there are any.
void write_unmatched_text(std::ostream& out, const exchange::Merged& merged);

void write_merged_json(std::ostream& out, const exchange::Merged& merged);

}  // namespace maquette::report
