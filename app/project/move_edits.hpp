// Edits that move nodes. Each returns the description for the history.
#pragma once

#include "app/project/edit.hpp"

namespace maquette::project {

/// Moves a node in the world.
std::string move(Edit& edit, Occurrence node, const motion::Motion& motion);

/// Moves several nodes as one. None of them may hold another.
std::string move_together(Edit& edit, const assembly::Occurrences& nodes,
                          const motion::Motion& motion);

/// Returns a node to where its file put it.
std::string send_home(Edit& edit, Occurrence node);

}  // namespace maquette::project
