// What the commands that edit a project share.
#pragma once

#include "app/commands/document.hpp"
#include "app/project/move_edits.hpp"
#include "app/project/structure_edits.hpp"

namespace maquette::commands {

using project::Edit;

/// The node whose path a parameter gives.
inline assembly::Occurrence node_in(const Edit& edit, const Arguments& arguments,
                                    std::string_view parameter = "PATH") {
  return edit.tree().find(arguments.text(parameter));
}

/// The nodes that a parameter's selectors pick. Throws an `Error` if a selector picks none.
inline assembly::Occurrences nodes_in(const Edit& edit, const Arguments& arguments,
                                      std::string_view parameter = "PARTS") {
  return select_some(edit.tree(), arguments.texts(parameter));
}

/// Returns the description of the edit. It may be called more than once.
using MakeEdit = std::function<std::string(Edit&)>;

/// Makes the edit on the PROJECT as one step, with the sharing that the flags ask for.
project::Edited apply_edit(const Arguments& arguments, const Context& context,
                           const MakeEdit& make);

/// Applies the edit, and says what was done.
ExitStatus edit_project(const Arguments& arguments, const Context& context, const MakeEdit& make);

/// Trimmed. Throws an `Error` if nothing is left.
std::string name_from(const Arguments& arguments, std::string_view parameter);

/// The table's spelling of --material, or nothing for an empty one. Throws an `Error` if it is
/// unknown.
std::string material_from(const Arguments& arguments, const assembly::Bom& bom);

/// `X,Y,Z` with all digits, for a command that is put together by code.
std::string exact_text(const Vec3& vector);

/// The arguments with which `move` does the same.
Arguments arguments_for(const project::MoveRequest& request);

inline constexpr Parameter with_attached_parameter{
    "--with-attached", "",
    "Take along their screws, nuts and washers, and all that only they carry"};
inline constexpr Parameter with_holes_parameter{
    "--with-holes", "",
    "Move the holes that they are screwed to as well, in a move across that face"};

/// The topmost of the nodes at PATH. The one that holds the first path comes first.
assembly::Occurrences movers_in(const Edit& edit, const Arguments& arguments);

/// Moves those nodes as --with-attached and --with-holes ask. With either, a notice names the
/// joints that the move breaks.
std::string reposition_as_asked(
    Edit& edit, const Arguments& arguments,
    const std::function<motion::Motion(const assembly::Occurrences& movers)>& motion_for);

}  // namespace maquette::commands
