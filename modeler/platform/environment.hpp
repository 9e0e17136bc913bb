// What the machine and the user's login tell the program.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace maquette::platform {

/// The value of an environment variable, or an empty text if it is not set.
std::string variable_named(const char* name);

/// The value of an environment variable, if that is a positive number.
std::optional<double> setting_named(const char* name);

/// The user's home folder, or an empty path if there is none.
std::filesystem::path home_folder();

/// The user's login name, or their number if they have none.
std::string login_name();

/// A text that tells this machine from others, and that strangers do not know.
std::string machine_mark();

double installed_megabytes();

/// A file or folder that came with the program or the Python module: beside it, or in lib/maquette
/// of its installation. The path is empty if there is none.
std::filesystem::path shipped_file(std::string_view name);

}  // namespace maquette::platform
