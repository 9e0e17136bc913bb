// Changes in an engineer's words, the same in every report and in the window.
#pragma once

#include "modeler/base/units.hpp"
#include "modeler/check/compare/changes.hpp"

namespace maquette::compare {

/// "3 holes Ø8 moved 6 mm along Z". `turn` takes the part's axes to those that are named.
std::string describe(const Detail& detail, const Mat3& turn, LengthUnit unit = {});

/// The name of the part, in the new product if it is there.
const std::string& name_in(const Differences& differences, const Change& change);

/// The path of the first use, likewise.
std::string path_in(const Differences& differences, const Change& change);

/// What has happened, with the world's axes. It may be empty for what was added or removed.
std::string summary_of(const Differences& differences, const Change& change, LengthUnit unit = {});

/// The volumes added and removed, and the mass before and after, as far as they have changed.
std::string figures_of(const Differences& differences, const Change& change, LengthUnit unit = {});

/// The mass of one use before and after, if both are known and differ.
std::optional<Vec2> kilograms_of(const Differences& differences, const Change& change);

/// What a designer has to do in the CAD system to make the change. A move has the axes of the
/// assembly that holds the part, and a change of shape has those of the part.
std::vector<std::string> instructions_for(const Differences& differences, const Change& change,
                                          LengthUnit unit = {});

/// A sentence each on another unit and on another origin, if the product has them.
std::vector<std::string> remarks_on(const Differences& differences, LengthUnit unit = {});

}  // namespace maquette::compare
