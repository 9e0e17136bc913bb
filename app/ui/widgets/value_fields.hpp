// Expressions as they stand in a field, where a plain number is in the window's unit.
#pragma once

#include "modeler/assembly/parameters.hpp"
#include "modeler/base/units.hpp"

namespace maquette::ui {

inline constexpr const char* how_to_type =
    " Type a number, an expression, or NAME = VALUE to name it as a parameter.";

std::string for_field(const std::string& expression, Measure measure, LengthUnit unit);
std::string from_field(std::string_view typed, Measure measure, LengthUnit unit);

/// An expression as a field offers it. A parameter's bare name comes with its value too, so that
/// either can be changed.
std::string suggestion_for(const assembly::Parameters& parameters, PartId part,
                           const std::string& kept, Measure measure, LengthUnit unit);

/// What was typed over such a suggestion. A plain number goes to the parameter that the suggestion
/// names, so that the link stays and all that uses the parameter follows.
std::string keeping_link(const std::string& suggestion, const std::string& typed);

}  // namespace maquette::ui
