// A revision that began as an export has its parts in the frames that people see here, which may
// have been redefined. Before it is compared, it is put back into the frames of the BOM's rows.
#pragma once

#include "modeler/assembly/mockup.hpp"

namespace maquette::assembly {

struct Reframed {
  Mockup revision;

  /// The new shapes, which are placed as if they were in the rows' frames, each with its own frame
  /// in the row's.
  std::map<ModelId, Pose> pending;

  /// Corrects the positions of the pending shapes in the merged BOM.
  void settle(Bom& merged) const;
};

/// Puts the revision into the frames of the product's rows. `node` is what the revision replaces.
Reframed reframed(const Mockup& product, Occurrence node, const Mockup& revision);

}  // namespace maquette::assembly
