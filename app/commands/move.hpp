#pragma once

#include "db/project.hpp"

namespace maquette::commands {

struct Moved {
  std::string description;
  std::size_t uses;  ///< How many occurrences moved, as they share a subassembly.
};

/// Moves an occurrence along the world axes, as one undoable step.
Moved move(const db::Project& project, const std::string& path, const Vec3& by, bool only_here);

}  // namespace maquette::commands
