// A part's mesh in few bytes, to be sent. It is made to be deflated afterwards.
//
// All numbers are signed, in the zigzag form, with seven bits to a byte from the lowest up. First
// come the points' cells along X, then along Y and along Z, each as its difference from the one
// before. If the palette has several colours, each point's place in it follows. Last come the
// corners of each level's triangles, each as the highest index of the level so far less its own.
#pragma once

#include "modeler/geometry/mesh/model.hpp"

namespace maquette::mesh {

struct PackedMesh {
  struct Level {
    std::size_t triangles;
    double error;  ///< About how far it strays from the part, in millimetres.
  };

  std::string bytes;
  std::size_t points = 0;
  Vec3 origin = Vec3::Zero();  ///< A point is this plus its cells times the step.
  double step = 1;
  std::vector<Colour> palette;
  std::vector<Level> levels;  ///< From fine to coarse. A model without triangles has none.
};

struct Packing {
  double share_of_size;  ///< The mesh may stray by this share of the part's longest side,
  double most_error;     ///< but by no more than so many millimetres.
  bool has_coarser_levels;
};

/// It leaves construction geometry out.
PackedMesh packed(const Model& model, const Packing& packing);

}  // namespace maquette::mesh
