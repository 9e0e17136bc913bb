// Keeps a design in step with the parameters that drive it, and the BOM in step with the design.
// These functions may throw `Error` or `Cancelled`, and may then leave the BOM half changed.
#pragma once

#include "modeler/assembly/driven.hpp"
#include "modeler/base/progress.hpp"
#include "modeler/design/process/structure.hpp"

namespace maquette::process {

enum class Look : std::uint8_t { at_changed_values, at_everything };

struct Solved {
  bool has_moved = false;

  /// One for each scheme that a conflict has kept from following new values.
  std::vector<std::string> warnings;
};

/// Gives the dimensions their values, solves the schemes in their order, and sets the parameters
/// that are measured. A value that a solved scheme cannot take is refused.
Solved solve(Design& design, const Structure& structure, assembly::Bom& bom, Look look,
             const Progress& progress);

/// Runs `solve` on the design that the BOM holds, if any, for the values that have changed.
Solved follow_values(assembly::Bom& bom, const Progress& progress);

/// Rewrites the position matrices of the components that are attached.
void follow_attachments(assembly::Bom& bom);

/// Visits every expression of the design, with a description of its holder. `visit` may edit it.
void for_expressions(
    assembly::Bom& bom,
    const std::function<void(const std::string& holder, std::string& expression)>& visit);

/// Refuses a BOM whose design breaks a rule, or is at odds with its parameters or
/// positions.
void require_in_step(const assembly::Bom& bom);

/// The four functions above, for the layers that know no design.
extern const assembly::ParameterFollower design_follower;

struct Carried {
  assembly::Bom bom;
  std::vector<std::string> lost;  ///< The names of the connectors and functions that are gone.
};

/// Adapts the design to an edit of the BOM's structure. A component follows its occurrence, or is
/// erased with it, together with all that hangs on it. Returns nothing if the design still fits.
std::optional<Carried> carried_over(const assembly::Tree& before, const assembly::Tree& after);

}  // namespace maquette::process
