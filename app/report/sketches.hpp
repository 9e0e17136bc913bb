// Parameters and sketches, for people and as JSON.
#pragma once

#include "modeler/base/units.hpp"
#include "modeler/design/sketch/analysis.hpp"

#include <iosfwd>

namespace maquette::report {

/// A value with its unit. A length is given in `unit`.
std::string value_text(double value, Measure measure, LengthUnit unit = {});

/// What the dimension with this name measures, such as `along x`. Empty if the sketch has no such
/// dimension.
std::string_view meaning_of(const sketch::Sketch& sketch, std::string_view dimension);

void write_parameters(std::ostream& out, const assembly::Bom& bom);
void write_parameters_json(std::ostream& out, const assembly::Bom& bom);

/// A sketch's freedom, what repeats in it and what conflicts, as sentences.
std::string state_of(const sketch::Analysis& analysis, const assembly::Parameters& parameters);

void write_sketch(std::ostream& out, const sketch::Analysis& analysis,
                  const assembly::Parameters& parameters);
void write_sketch_json(std::ostream& out, const sketch::Analysis& analysis,
                       const assembly::Parameters& parameters);

}  // namespace maquette::report
