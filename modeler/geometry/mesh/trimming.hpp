// Cuts a body's faces down to where a depth is positive, to be looked at.
#pragma once

#include "modeler/base/progress.hpp"
#include "modeler/geometry/mesh/facets.hpp"

#include <functional>

namespace maquette::mesh {

struct Trimming {
  Box region;   ///< Nothing is kept far outside it. It is in the body's frame.
  double cell;  ///< The size down to which triangles are divided.
  /// The depth at a point of the exact face. It must change no faster than the point does.
  std::function<double(const Foot&)> depth;
  Pose out_from_body;
};

/// Adds the pieces to `out`, without joining them up. Construction geometry has none. Throws
/// `Cancelled`.
void trim_faces(const Body& body, const Trimming& trimming, Facets& out, const Progress& progress);

}  // namespace maquette::mesh
