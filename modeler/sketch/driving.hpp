// Parameters as they drive the sketches of a product's parts. Everything throws an `Error` that
// names the parameters at fault, and may leave the BOM half changed.
#pragma once

#include "modeler/assembly/parameters.hpp"
#include "modeler/sketch/sketch.hpp"

namespace maquette::sketch {

/// Its measure is that which the expression shows, or else `otherwise`.
void add_parameter(assembly::Bom& bom, PartId owner, const std::string& name,
                   std::string_view typed, std::optional<Measure> measure,
                   Measure otherwise = Measure::length);

void set_parameter(assembly::Bom& bom, const assembly::ParameterKey& key, std::string_view typed);

/// In all expressions too.
void rename_parameter(assembly::Bom& bom, const assembly::ParameterKey& key,
                      const std::string& name);

void delete_parameter(assembly::Bom& bom, const assembly::ParameterKey& key);

/// Gives the dimensions and the depth the values of their expressions. Returns whether one changed.
bool take_values(Sketch& sketch, PartId part, const assembly::Parameters& parameters);

/// Refuses a change that takes away a parameter that is still used, or that gives one a value
/// which a sketch has not followed.
void require_in_step(const assembly::Bom& before, const assembly::Bom& after);

}  // namespace maquette::sketch
