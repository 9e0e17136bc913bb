// The program's window.
#pragma once

#include "app/commands/command.hpp"

#include <filesystem>
#include <optional>

namespace maquette::ui {

/// Runs the window until the user closes it. Throws `Error` if there is no display or no OpenGL
/// 3.3.
void run_window(const std::optional<std::filesystem::path>& file,
                const commands::Arguments& reading);

}  // namespace maquette::ui
