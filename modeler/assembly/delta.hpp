// What an edit changes in a BOM, and the share of a BOM that a parameter can change.
#pragma once

#include "modeler/assembly/tree.hpp"

namespace maquette::assembly {

/// The rows that an edit changes, as they were and as they are to be. A row that is in only one of
/// the two BOMs is deleted or new. Neither BOM is a whole product.
struct Delta {
  Bom before{{}, {}, {}};
  Bom after{{}, {}, {}};

  bool is_empty() const { return before == after; }
};

Delta delta_between(const Bom& before, const Bom& after);

/// Indices into `Bom::parts` and `Bom::relations`.
struct RowIndices {
  std::vector<std::uint32_t> parts;
  std::vector<std::uint32_t> relations;
};

/// The parts with parameters or features, the uses whose positions follow expressions, and the
/// assemblies above those, through which a name is looked up. These rows are a product by
/// themselves, in which every expression has the same value as in the whole.
RowIndices parametric_rows(const Tree& tree);

/// Copies of these rows, in their order.
Bom rows_of(const Bom& bom, const RowIndices& indices);

}  // namespace maquette::assembly
