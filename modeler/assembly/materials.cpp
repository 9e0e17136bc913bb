#include "modeler/assembly/materials.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <algorithm>

namespace maquette::assembly {

Densities common_densities() {
  return {{"ABS", 1.05},
          {"Acrylic", 1.19},
          {"Aluminium", 2.7},
          {"Brass", 8.5},
          {"Bronze", 8.8},
          {"Copper", 8.96},
          {"Ductile iron", 7.1},
          {"Glass", 2.5},
          {"Grey cast iron", 7.2},
          {"Magnesium", 1.8},
          {"Nylon", 1.14},
          {"PEEK", 1.31},
          {"PLA", 1.24},
          {"Polycarbonate", 1.2},
          {"Polyethylene", 0.95},
          {"POM", 1.41},
          {"Polypropylene", 0.91},
          {"Polyurethane", 1.2},
          {"PTFE", 2.2},
          {"PVC", 1.4},
          {"Rubber", 1.2},
          {"Steel", 7.85},
          {"Stainless steel", 7.95},
          {"Titanium", 4.43},
          {"Zinc", 7.14}};
}

std::optional<std::string> find_material(const Densities& densities, const std::string& name) {
  const auto found = std::ranges::find(densities, to_lower(name),
                                       [](const auto& entry) { return to_lower(entry.first); });
  return found == densities.end() ? std::nullopt : std::optional(found->first);
}

std::string adopt_material(Densities& densities, const std::string& name, double density) {
  const std::optional<std::string> known =
      name.empty() ? std::nullopt : find_material(densities, name);
  if (density == 0 || (known && std::abs(densities[*known] / density - 1) < 1e-6)) {
    return known.value_or(name);
  }

  const std::string figure = format_number(density, 4) + " g/cm³";
  std::string adopted = name.empty() ? figure : known ? name + ", " + figure : name;
  densities[adopted] = density;
  return adopted;
}

std::string adopt_material(Densities& densities, const std::string& name, const Densities& theirs) {
  return adopt_material(densities, name, theirs.contains(name) ? theirs.at(name) : 0);
}

}  // namespace maquette::assembly
