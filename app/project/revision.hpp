// The edit that updates a node from a newer file.
#pragma once

#include "app/project/edit.hpp"

namespace maquette::project {

/// Replaces a node by its revision, and keeps the moves, features and decisions that were made
/// here. The records then list what has changed. Returns the description for the history.
std::string take_revision(Edit& edit, Occurrence node, const assembly::Draft& draft,
                          const std::string& file_name);

}  // namespace maquette::project
