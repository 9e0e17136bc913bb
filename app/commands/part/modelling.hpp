// What the commands that regenerate parts share.
#pragma once

#include "app/commands/editing.hpp"
#include "app/project/part_edits.hpp"
#include "modeler/design/feature/editing.hpp"
#include "modeler/design/feature/tweak.hpp"

namespace maquette::commands {

inline constexpr Parameter all_uses_parameter{
    "--all-uses", "", "Say nothing of the part's other uses, which change too"};

/// How the history describes what `verify` has changed.
inline constexpr std::string_view verification_step = "Verify the functions";

struct EditedTree {
  std::optional<std::string> done;     ///< The description, unless the edit left all as it was.
  std::optional<assembly::Tree> tree;  ///< After the edit.
  bool has_fault = false;              ///< A part that the edit has regenerated is out of date.
};

/// As `apply_edit`, for a command that goes on to report on the product.
EditedTree edit_and_read(const Arguments& arguments, Context context, const MakeEdit& make);

/// Carries out actions on the features of the part at PATH, with the saved features of --library.
feature::Outcome act_on_part(const Arguments& arguments, Edit& edit,
                             std::vector<std::string> words);

/// The command that makes a change of one number, and its arguments.
std::pair<std::string_view, Arguments> command_for(const feature::Tweak& tweak,
                                                   const assembly::Tree& tree,
                                                   assembly::Occurrence node);
}  // namespace maquette::commands
