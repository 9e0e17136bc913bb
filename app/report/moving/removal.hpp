// Whether and how a node comes out, for people and as JSON.
#pragma once

#include "modeler/base/units.hpp"
#include "modeler/motion/sweep.hpp"
#include "modeler/motion/way_out.hpp"

#include <iosfwd>

namespace maquette::report {

/// The answer for one direction: "It slides out along Z: nothing is in its way."
std::string verdict_of(const assembly::Tree& tree, const motion::Removal& removal,
                       LengthUnit unit = {});

/// A sentence for each part that holds the node at the start: "It has to be unscrewed from
/// /pump/casing."
std::vector<std::string> holds_of(const assembly::Tree& tree, const motion::Removal& removal,
                                  LengthUnit unit = {});

/// The answer of the search: "It comes out once its 4 screws are undone."
std::string verdict_of(const motion::WayOut& way);

/// What a fitter does, a sentence for each step: undo, take off, slide and turn.
std::vector<std::string> steps_of(const assembly::Tree& tree, const motion::WayOut& way,
                                  LengthUnit unit = {});

void write_removal_json(std::ostream& out, const assembly::Tree& tree,
                        const motion::Removal& removal);
void write_way_out_json(std::ostream& out, const assembly::Tree& tree, const motion::WayOut& way);

}  // namespace maquette::report
