// All that is written from the table of commands, so that none of it can go out of date.
#pragma once

#include "app/commands/command.hpp"

namespace maquette::cli {

/// The command that `maquette` runs when none is named. Its help lists the others.
commands::Command window_command();

/// The reference in a form: `markdown` for the manual, `man` for the manual page, or `bash` for a
/// completion script. Throws `Error` for any other.
std::string reference_as(std::string_view form, std::string_view version);

}  // namespace maquette::cli
