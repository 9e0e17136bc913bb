// Feature histories, their graphs and their machining features, for people and as JSON.
#pragma once

#include "modeler/base/units.hpp"
#include "modeler/design/feature/library.hpp"
#include "modeler/design/feature/machining.hpp"

#include <iosfwd>

namespace maquette::report {

void write_features(std::ostream& out, const assembly::Bom& bom,
                    std::span<const assembly::Part* const> parts);
void write_features_json(std::ostream& out, const assembly::Bom& bom,
                         std::span<const assembly::Part* const> parts);

void write_library(std::ostream& out, const feature::Library& library, bool as_json);

/// The size of a cut in words: "Ø10, 30 deep", or "60 × 20, 10 deep".
std::string size_of(const feature::Cut& cut, LengthUnit unit);

/// The features that it comes from or leaves standing, and its remark.
std::string origin_of(const feature::Cut& cut);

void write_machining(std::ostream& out, const feature::Machining& machining, LengthUnit unit);
void write_machining_json(std::ostream& out, const feature::Machining& machining);

}  // namespace maquette::report
