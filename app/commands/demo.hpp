// The examples that come with the program.
#pragma once

#include "app/commands/context.hpp"
#include "modeler/assembly/mockup.hpp"

namespace maquette::commands {

struct Demo {
  std::string_view name;
  std::string_view summary;
  std::string_view script;
  std::string_view beginning = {};  ///< The script of the demo that it goes on from.

  /// Runs the script in a temporary project. Throws `Error`.
  assembly::Draft build(const Context& context) const;
};

std::span<const Demo> all_demos();

}  // namespace maquette::commands
