// The words and colours for moves, removal checks and revisions, the same on the command line and
// in the window.
#pragma once

#include "app/project/viewpoint.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/assembly/revision.hpp"
#include "modeler/base/units.hpp"
#include "modeler/motion/sweep.hpp"
#include "modeler/remedy/moves.hpp"

#include <iosfwd>

namespace maquette::report {

/// A slide in words: "1.5 mm along -Y", or else all three components.
std::string slide_of(const Vec3& by, LengthUnit unit = {});

/// The same, after "2° about Z" if it turns.
std::string describe(const motion::Motion& motion, LengthUnit unit = {});

/// "5 parts move, 2 contacts open".
std::string cost_of(const remedy::Proposal& proposal);

/// Each item after a comma.
std::string cost_of(const remedy::Cost& cost);

/// "It slides out along Z: nothing is in its way."
std::string verdict_of(const assembly::Tree& tree, const motion::Removal& removal,
                       LengthUnit unit = {});

/// "It has to be unscrewed from /pump/casing.", for each part that holds it at the start.
std::vector<std::string> holds_of(const assembly::Tree& tree, const motion::Removal& removal,
                                  LengthUnit unit = {});

/// The changes counted: "2 added, 1 moved".
std::string summary_of(std::span<const assembly::Change> changes);

/// The colour of a kind of change. It is not set for the kinds that have none in the view.
Colour colour_of(assembly::Change::Kind kind);

/// Colours what the revision changed, and makes all else grey.
void colour_by(project::Looks& looks, const assembly::Tree& tree,
               std::span<const assembly::Change> changes);

void write_resolution_text(std::ostream& out, const assembly::Tree& tree,
                           const remedy::Resolution& resolution, LengthUnit unit);
void write_offsets_text(std::ostream& out, const assembly::Tree& tree, LengthUnit unit);
void write_changes_text(std::ostream& out, std::span<const assembly::Change> changes);

}  // namespace maquette::report
