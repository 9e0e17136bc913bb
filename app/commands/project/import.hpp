#pragma once

#include "app/commands/context.hpp"
#include "app/project/comparison.hpp"
#include "modeler/assembly/mockup.hpp"

#include <filesystem>

namespace maquette::commands {

/// Writes a new project, and says what is in it.
void write_project(const std::filesystem::path& file, const assembly::Draft& draft,
                   const Context& context);

/// What `import --replace` with these arguments would do to the context's document.
project::Comparison preview_of_update(const Arguments& arguments, const Context& context);

}  // namespace maquette::commands
