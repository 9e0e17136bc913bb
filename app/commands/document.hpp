// Finds the document that a command's arguments name, and protects files from being written over.
#pragma once

#include "app/commands/command.hpp"
#include "app/project/document.hpp"

namespace maquette::commands {

/// The context's document, or else the one that the FILE or PROJECT argument names. It is up to
/// date, and has its mock-up.
std::shared_ptr<Document> document_for(const Arguments& arguments, const Context& context);

/// Gives a notice if some parts could not be checked, since a motion may run into them unseen.
void warn_of_unchecked_obstacles(const Context& context, const assembly::Tree& tree);

/// The same document, but nothing of a project is read until it is asked for.
std::shared_ptr<Document> unread_document_for(const Arguments& arguments, const Context& context);

/// The project file of that document. Throws an `Error` if it is no project.
std::shared_ptr<const db::Project> project_for(const Arguments& arguments, const Context& context);

/// A copy of its tree, for which no mesh is loaded.
assembly::Tree tree_for(const Arguments& arguments, const Context& context);

/// Throws an `Error` if `output` is one of the `inputs`, or if it exists and `force` is not set.
void protect(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs,
             bool force);

/// The same for a project that is to be written. Even `force` does not let it replace a model or a
/// table, since that can only be a slip.
void protect_from_project(const std::filesystem::path& output,
                          std::span<const std::filesystem::path> inputs, bool force);

/// These throw an `Error` unless a report can be written there with no harm to any model.
void protect(const std::filesystem::path& output, const Document& document);
void protect_report(const std::filesystem::path& output,
                    std::span<const std::filesystem::path> inputs);

}  // namespace maquette::commands
