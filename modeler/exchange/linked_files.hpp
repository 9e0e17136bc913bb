// Finds the file that an assembly refers to, by a name written on another machine.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string_view>

namespace maquette::exchange {

/// The last step of a path with either kind of slash.
std::string_view file_name_in(std::string_view reference);

/// Tries the whole reference under each folder, then with fewer and fewer of its leading folders.
/// Letter case does not matter. It never looks outside the folders.
std::optional<std::filesystem::path> find_linked_file(
    std::string_view reference, std::span<const std::filesystem::path> folders);

}  // namespace maquette::exchange
