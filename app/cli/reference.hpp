// All that is written from the table of commands, so that none of it can go out of date.
#pragma once

#include "app/commands/command.hpp"

namespace maquette::cli {

/// What `maquette` is with no command. Its help lists the others.
commands::Command window_command();

/// `markdown` for the manual, `man` for the manual page, or `bash` for a completion script. Throws
/// `Error` for any other form.
std::string reference_as(std::string_view form, std::string_view version);

}  // namespace maquette::cli
