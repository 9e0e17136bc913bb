// OpenCASCADE's own viewer, on which Mayo and CAD Assistant are built. It runs in a process of its
// own, so that its peak memory is known.
#pragma once

#include "modeler/kernel/workers.hpp"
#include "render/image.hpp"

namespace maquette::bench {

struct PeerOrbit {
  double frame_seconds = 0;  ///< The median.
  double megabytes = 0;
  render::Image picture;  ///< The last, which is from the given camera again.

  static void fields(auto& self, auto& visit) {
    visit(self.frame_seconds, self.megabytes, self.picture.size, self.picture.pixels);
  }
};

/// One turn about a project's exact parts, in a few frames. The viewer has its own default meshes,
/// which all uses of a part share, and draws them with no edges and no smoothing.
PeerOrbit orbit_in_viewer(const std::string& project, const render::Camera& camera,
                          render::Size size);

extern const kernel::Job viewer_job;

}  // namespace maquette::bench
