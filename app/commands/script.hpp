// A text file of commands, read and checked before any of it is run.
#pragma once

#include "app/commands/command.hpp"
#include "modeler/base/error.hpp"

#include <filesystem>

namespace maquette::commands {

struct Script {
  struct Line {
    std::size_t number;
    Command command;
    Arguments arguments;
  };

  std::string name;
  std::vector<Line> lines;  ///< At least one.

  Error error_at(std::size_t number, std::string_view what) const;
};

/// `encoding` is guessed if empty. Throws an `Error` that names the line.
Script read_script(const std::filesystem::path& file, const std::string& encoding,
                   const std::filesystem::path& project, const Context& context);

}  // namespace maquette::commands
