#include "app/project/property_edits.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <fmt/format.h>

#include <set>

namespace maquette::project {
namespace {

void require_material(const assembly::Bom& bom, const std::string& material) {
  if (!bom.densities.contains(material)) {
    throw Error("There is no material '{}' in the table. Add it with --density.", material);
  }
}

}  // namespace

std::string set_properties(Edit& edit, Occurrence node, const Properties& properties) {
  edit.open(node);
  assembly::Bom bom = edit.tree().bom();
  assembly::Part& part = bom.parts[edit.tree().use_of(node).part];
  if (properties.material && is_assembly(part)) {
    throw Error("{} is an assembly. `material --for` gives all its parts one.",
                edit.tree().path_of(node));
  }
  part.material = properties.material.value_or(part.material);
  part.number = properties.number.value_or(part.number);
  for (const std::string& name : properties.attributes_to_delete) {
    if (part.attributes.erase(name) == 0) {
      throw Error("--unset: '{}' has no attribute '{}'.", part.name, name);
    }
  }
  for (const auto& [name, value] : properties.attributes) {
    part.attributes[name] = value;
  }
  edit.take(std::move(bom));
  return "Edit the properties of " + edit.tree().path_of(node);
}

std::string set_density(Edit& edit, const std::string& material, double density) {
  assembly::Bom bom = edit.tree().bom();
  bom.densities[material] = density;
  edit.take(std::move(bom));
  return fmt::format("Set the density of {} to {} g/cm³", material, format_number(density, 6));
}

std::string delete_material(Edit& edit, const std::string& material) {
  assembly::Bom bom = edit.tree().bom();
  require_material(bom, material);
  bom.densities.erase(material);
  if (const std::size_t users = std::ranges::count(bom.parts, material, &assembly::Part::material);
      users > 0) {
    edit.services().notice(
        fmt::format("The mass of {} made of {} is unknown now. Undo brings it back.",
                    counted(users, "part"), material));
  }
  edit.take(std::move(bom));
  return "Delete the material " + material;
}

std::string assign_material(Edit& edit, const assembly::Occurrences& nodes,
                            const std::string& material) {
  const assembly::Tree& tree = edit.tree();
  assembly::Bom bom = tree.bom();
  if (!material.empty()) {
    require_material(bom, material);
  }
  std::set<std::uint32_t> parts;
  for (const Occurrence top : nodes) {
    tree.walk(top, [&](const assembly::Tree::Visit& at) {
      if (tree.children(at.use.part).empty()) {
        bom.parts[at.use.part].material = material;
        parts.insert(at.use.part);
      }
      return true;
    });
  }
  edit.take(std::move(bom));
  return material.empty() ? "Clear the material of " + counted(parts.size(), "part")
                          : fmt::format("Make {} of {}", counted(parts.size(), "part"), material);
}

std::string identify(Edit& edit, Occurrence node, const Correction& correction) {
  edit.open(node);
  assembly::Bom bom = edit.tree().bom();
  assembly::Part& part = bom.parts[edit.tree().use_of(node).part];
  for (const auto& [name, text] : {std::pair(fasteners::kind_attribute, correction.kind),
                                   {fasteners::designation_attribute, correction.designation},
                                   {fasteners::bought_attribute, correction.bought},
                                   {assembly::catalogue_mass_attribute, correction.kilograms}}) {
    if (text && text->empty()) {
      part.attributes.erase(name);
    } else if (text) {
      part.attributes[name] = *text;
    }
  }
  const std::string path = edit.tree().path_of(node);
  edit.take(std::move(bom));
  return "Say what " + path + " is";
}

}  // namespace maquette::project
