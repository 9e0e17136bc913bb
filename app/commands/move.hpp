#pragma once

#include "app/commands/context.hpp"
#include "db/project.hpp"

namespace maquette::commands {

/// Moves an occurrence along the world axes, as one undoable step. Returns the step's description.
std::string move(const db::Project& project, const std::string& path, const Vec3& by,
                 bool only_here, const Context& context);

}  // namespace maquette::commands
