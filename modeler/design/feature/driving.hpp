// Parameters as they drive the features and the positions of a product's parts. Everything throws
// an `Error` that names the parameters at fault, and may leave the BOM half changed.
#pragma once

#include "modeler/assembly/parameters.hpp"
#include "modeler/design/feature/regeneration.hpp"
#include "modeler/design/sketch/actions.hpp"

namespace maquette::feature {

/// Its measure is that which the expression shows, or else a length.
void add_parameter(assembly::Bom& bom, PartId owner, const std::string& name,
                   std::string_view typed, std::optional<Measure> measure);

void set_parameter(assembly::Bom& bom, const assembly::ParameterKey& key, std::string_view typed);

/// In all expressions too.
void rename_parameter(assembly::Bom& bom, const assembly::ParameterKey& key,
                      const std::string& name, const assembly::ParameterFollower& follower);

void delete_parameter(assembly::Bom& bom, const assembly::ParameterKey& key,
                      const assembly::ParameterFollower& follower);

/// What someone typed as a value for a part. `NAME = VALUE` makes or sets a parameter first.
sketch::Bound bind_value(assembly::Bom& bom, PartId part, const std::string& typed,
                         Measure measure);

/// It gets the key of a value or the name of a dimension, and may change the expression.
void for_expressions(
    Feature& feature,
    const std::function<void(const std::string& key, std::string& expression)>& visit);

/// Gives all that is driven the value of its expression. Returns whether one changed.
bool take_values(History& history, PartId part, const assembly::Parameters& parameters);

/// Lets the follower take the values, regenerates the parts whose values have changed, and moves
/// the uses whose positions have. A value that a sound part cannot be built with is refused; one
/// that loses a reference is not.
void follow_parameters(assembly::Bom& bom, Regeneration& regeneration,
                       std::optional<PartId> but = {});

/// Refuses a change that takes away a parameter that is still used, or that leaves a feature or a
/// position at odds with its expression.
void require_in_step(const assembly::Bom& before, const assembly::Bom& after,
                     const assembly::ParameterFollower& follower);

}  // namespace maquette::feature
