// Builds the kernel's solid from a skin whose corners and curves are settled.
#pragma once

#include "modeler/design/direct/surgery/skin.hpp"

namespace maquette::direct {

struct Rebuilt {
  kernel::NamedSolid body;

  /// By the skin's numbers. What has not changed is the old shape itself.
  std::vector<TopoDS_Face> faces;
  std::vector<TopoDS_Edge> edges;

  Faces changed;

  /// Each face's index in the body, or -1 if it is gone.
  std::vector<int> places;
};

/// The result is not validated. Throws `Error`.
Rebuilt rebuild(Skin& skin);

}  // namespace maquette::direct
