// Volume and mass, summed up the BOM. A mass that is not known is counted as such, never as zero.
#pragma once

#include "modeler/assembly/bom.hpp"
#include "modeler/geometry/mesh/model.hpp"

namespace maquette::assembly {

struct Weight {
  double volume = 0;           ///< The volume of the closed parts, in mm³.
  double kilograms = 0;        ///< The mass of the parts whose mass is known.
  Vec3 centre = Vec3::Zero();  ///< The centre of gravity of that mass.
  std::size_t known = 0;
  std::size_t unknown = 0;  ///< Parts with no density, or with no closed geometry.

  void add(const Weight& other, const Pose& here_from_other);
};

/// A part's weight without what is under it. `model` is null if the part has none.
Weight own_weight(const Part& part, const mesh::Model* model, const Densities& densities);

/// The attribute that holds the mass of a bought part or subassembly, as its maker states it.
inline constexpr const char* catalogue_mass_attribute = "Catalogue mass (kg)";

/// The part's catalogue mass, or nothing unless that attribute is a number above zero.
std::optional<double> catalogue_mass_of(const Part& part);

}  // namespace maquette::assembly
