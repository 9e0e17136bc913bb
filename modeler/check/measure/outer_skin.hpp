// What can be seen of a product from outside.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/assembly/selector.hpp"
#include "modeler/base/progress.hpp"

namespace maquette::measure {

struct OuterSkin {
  assembly::Occurrences parts;  ///< Those that can be seen, in the order of the tree.

  /// For each of their models, the faces that can be seen in any of its uses.
  std::map<const mesh::Model*, std::shared_ptr<const mesh::Model>> skins;
};

/// A face counts only if a line from it is found that leaves all under `top`. So nothing hidden is
/// kept, and a face that shows only through a narrow gap may be missing. Throws `Cancelled`.
OuterSkin outer_skin_of(const assembly::Mockup& mockup, assembly::Occurrence top,
                        Progress& progress);

}  // namespace maquette::measure
