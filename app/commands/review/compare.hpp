// Comparing two revisions, as the command `compare` and the window share it.
#pragma once

#include "app/commands/command.hpp"
#include "app/project/comparison.hpp"
#include "app/report/comparison/formats.hpp"

namespace maquette::commands {

/// Compares OLD with NEW. With a document open, a missing NEW is that document, and so is the
/// project in a side such as `@3`. With only a project, the sides are its source and itself.
project::Comparison comparison_for(const Arguments& arguments, const Context& context);

/// Whether a side is the source of a project, so that the changes are the review's own.
bool is_of_own_changes(const Arguments& arguments, const Context& context);

/// Writes the files that the flags ask for.
void write_comparison_files(const project::Comparison& comparison, const Arguments& arguments,
                            const report::ComparisonStyle& style, const Context& context);

/// Prints a comparison as --json asks, and returns the status of the gate.
ExitStatus print_comparison(const project::Comparison& comparison, const Arguments& arguments,
                            const report::ComparisonStyle& style, const Context& context);

}  // namespace maquette::commands
