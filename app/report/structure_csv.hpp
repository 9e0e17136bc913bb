// The whole tree as a table that imports back.
#pragma once

#include "modeler/assembly/tree.hpp"
#include "modeler/base/progress.hpp"

namespace maquette::report {

/// A row for each occurrence, with its position in its parent. `files` are for the File column.
std::string structure_csv(const assembly::Tree& tree, const std::map<PartId, std::string>& files,
                          bool semicolons, Progress& progress);

}  // namespace maquette::report
