// Turns the program's arguments into a command.
#pragma once

#include "app/commands/command.hpp"

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace maquette::cli {

/// Opens the window, with a file if given, and the flags that say how to read it.
using OpenWindow =
    std::function<void(const std::optional<std::filesystem::path>&, const commands::Arguments&)>;

/// Runs the command, and returns the exit status. `words` does not include the program's name.
int run(const std::vector<std::string>& words, const OpenWindow& open_window);

}  // namespace maquette::cli
