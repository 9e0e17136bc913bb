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

  /// The lines' output goes to `out`. Throws an `Error` that names the line.
  ExitStatus run(Context context, std::ostream& out) const;

  Error error_at(std::size_t number, std::string_view what) const;
};

/// A line whose last word is `then` or a backslash goes on in the next. Throws an `Error` that
/// names the line.
Script script_from(std::string name, std::string_view text, const std::filesystem::path& project,
                   const Progress& progress);

/// `encoding` is guessed if empty. Throws an `Error` that names the line.
Script read_script(const std::filesystem::path& file, const std::string& encoding,
                   const std::filesystem::path& project, const Context& context);

}  // namespace maquette::commands
