// Edits of parameters, features and the design. Each returns the description for the history.
#pragma once

#include "app/project/edit.hpp"
#include "modeler/design/family/family.hpp"
#include "modeler/design/feature/editing.hpp"
#include "modeler/design/feature/tweak.hpp"
#include "modeler/design/process/editing.hpp"

namespace maquette::project {

struct Assignment {
  std::string name;  ///< `width`, or `plate.width`.
  std::string expression;
};

/// Sets parameters together, and rebuilds and moves all that follows them.
std::string set_parameters(Edit& edit, std::span<const Assignment> assignments);

/// Carries out actions on the features of a part. They take saved features from `library`, or
/// from the project's own if that is null.
feature::Outcome change_features(Edit& edit, Occurrence node, std::span<const std::string> actions,
                                 feature::Library* library = nullptr);

/// Without a `kind`, each parameter has the kind that its units show, or else is a length.
std::string add_parameters(Edit& edit, Occurrence owner, std::span<const Assignment> parameters,
                           std::optional<Measure> kind);
std::string rename_parameter(Edit& edit, const std::string& name, const std::string& new_name);
std::string delete_parameter(Edit& edit, const std::string& name);

/// Lets a node's position follow expressions. `settings` are words such as `z=height+gap` or
/// `rz=none`. With `frees`, the expressions that the node had are dropped first.
std::string drive_position(Edit& edit, Occurrence node, std::span<const std::string> settings,
                           bool frees);

std::string delete_saved_feature(Edit& edit, const std::string& name);

/// The feature that makes a part one size of a family. Throws an `Error` if there is none.
feature::Feature member_at(const assembly::Tree& tree, Occurrence node);

/// Adds `part` to an assembly, with the shape of one row of a family's table.
std::string add_member(Edit& edit, Occurrence parent, assembly::Part part,
                       const family::Family& family, std::size_t row);

/// `size` is a row's number, from 1, or its name.
std::string change_size(Edit& edit, Occurrence node, const std::string& size);

/// Carries out actions on the process tree and the layout, and makes the product follow.
std::string change_design(Edit& edit, const process::Words& actions,
                          const process::Surroundings& around);

/// Whether the layout would move if it were solved. Every edit leaves it solved, so that happens
/// only where designers' undos have crossed, or a conflict has gone with a deleted part.
bool layout_is_stale(const assembly::Tree& tree, Progress& progress);
std::string solve_layout(Edit& edit);

}  // namespace maquette::project
