// The words and colours for moves and revisions, the same on the command line and
// in the window.
#pragma once

#include "app/project/viewpoint.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/assembly/revision.hpp"
#include "modeler/base/units.hpp"
#include "modeler/motion/mount.hpp"

#include <iosfwd>

namespace maquette::report {

/// A slide in words: "1.5 mm along -Y", or else all three components.
std::string slide_of(const Vec3& by, LengthUnit unit = {});

/// A motion in words: its slide, after "2° about Z" if it turns.
std::string describe(const motion::Motion& motion, LengthUnit unit = {});

/// A line for each kind of joint that a move breaks: "4 × screw M5 through beam".
std::vector<std::string> broken_joints_of(const assembly::Tree& tree,
                                          const motion::Aftermath& aftermath);

/// The holes that follow a move: "5 holes of beam".
std::string following_holes_of(const assembly::Tree& tree, const motion::Aftermath& aftermath);

/// How well a part is mounted, in sentences: "4 of its 4 holes line up."
std::string describe(const motion::Mounting& mounting, LengthUnit unit = {});

/// The changes counted: "2 added, 1 moved".
std::string summary_of(std::span<const assembly::Change> changes);

/// The colour of a kind of change. It is not set for the kinds that have none in the view.
Colour colour_of(assembly::Change::Kind kind);

/// Colours what the revision changed, and makes all else grey.
void colour_by(project::Looks& looks, const assembly::Tree& tree,
               std::span<const assembly::Change> changes);

void write_offsets_text(std::ostream& out, const assembly::Tree& tree, LengthUnit unit);
void write_changes_text(std::ostream& out, std::span<const assembly::Change> changes);

}  // namespace maquette::report
