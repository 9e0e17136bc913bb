// Turns the program's arguments into a command.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace maquette::cli {

/// Opens the window, with a file and the encoding of its names if given.
using OpenWindow =
    std::function<void(const std::optional<std::filesystem::path>&, const std::string&)>;

/// Returns the exit status. `words` does not include the program's name.
int run(const std::vector<std::string>& words, const OpenWindow& open_window);

}  // namespace maquette::cli
