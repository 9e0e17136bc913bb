// Edits of what parts are called and made of, and of the table of materials. Each returns the
// description for the history.
#pragma once

#include "app/project/edit.hpp"
#include "modeler/check/fasteners/catalogue.hpp"

namespace maquette::project {

/// New properties of a part. What is left out stays as it is.
struct Properties {
  std::optional<std::string> number;
  std::optional<std::string> material;  ///< A name from the table, or an empty one for none.
  std::vector<std::string> attributes_to_delete;
  std::map<std::string, std::string> attributes;
};

std::string set_properties(Edit& edit, Occurrence node, const Properties& properties);

/// Adds a material to the table, or changes it there. The density is in g/cm³.
std::string set_density(Edit& edit, const std::string& material, double density);

std::string delete_material(Edit& edit, const std::string& material);

/// Gives all parts under the nodes a material from the table. An empty name gives them none.
std::string assign_material(Edit& edit, const assembly::Occurrences& nodes,
                            const std::string& material);

/// What a user says a part is. What is left out stays as it is, and an empty text goes back to what
/// is recognised.
struct Correction {
  std::optional<std::string> kind;  ///< One of `fasteners::part_kind_names`.
  std::optional<std::string> designation;
  std::optional<std::string> bought;  ///< "yes" or "no".
  std::optional<std::string> kilograms;
};

std::string identify(Edit& edit, Occurrence node, const Correction& correction);

}  // namespace maquette::project
