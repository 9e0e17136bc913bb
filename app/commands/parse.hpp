// Between words and a command's arguments, for the command line, the console and scripts.
#pragma once

#include "app/commands/command.hpp"

#include <filesystem>

namespace maquette::commands {

/// As `did_you_mean`, among the commands.
std::string command_like(std::string_view word);

/// Throws an `Error` if there is none of that name.
Command command_named(std::string_view name);

/// Nothing if it was asked for its help, which goes to `out`. With `has_document`, the words leave
/// out the command's FILE or PROJECT. Throws `Error`.
std::optional<Arguments> parse_arguments(const Command& command, std::span<const std::string> words,
                                         bool has_document, std::ostream& out);

/// Blanks part words, unless they are in single or double quotes. In quotes, two of that quote
/// stand for one. A backslash is an ordinary letter, as paths need it. A word that starts with `#`
/// ends the line. Throws `Error` if a quote is left open.
std::vector<std::string> split_line(std::string_view line);

/// The words of a line that is run on an open `file`. A line that was copied from a terminal names
/// the program and the file too, and those are dropped.
std::vector<std::string> words_for(std::string_view line, const std::filesystem::path& file);

/// The line that gives these arguments, with long lists cut short.
std::string line_of(const Command& command, const Arguments& arguments);

/// One line for each command, under the headings of their topics.
std::string list_commands();

}  // namespace maquette::commands
