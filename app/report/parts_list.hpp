// The bill of materials as a list, with quantities and masses.
#pragma once

#include "modeler/assembly/mockup.hpp"

namespace maquette::report {

struct BomLine {
  std::size_t level = 0;  ///< The depth in an indented list; the root's is 0.
  const assembly::Part* part = nullptr;
  /// The count in the product, or in one parent if the list is indented.
  std::size_t quantity = 0;
  assembly::Weight each;
  std::string designation = {};  ///< The designation, if it is a standard part.
  bool is_bought = false;
};

/// Lists the parts. A flat list has each single part once, in the order in which they first occur.
/// An indented one has each assembly with its different children under it.
std::vector<BomLine> list_parts(const assembly::Mockup& mockup, bool indented);

/// The mass, or nothing unless the mass of every part is known.
std::optional<double> kilograms_of(const assembly::Weight& weight);

}  // namespace maquette::report
