// The peers for whole scenes. Each runs in a process of its own, so that its peak memory is known.
#pragma once

#include "modeler/assembly/tree.hpp"
#include "modeler/kernel/workers.hpp"
#include "tools/benchmarks/scenes.hpp"

namespace maquette::bench {

inline constexpr kernel::Seconds peer_time_limit{3600};

/// Of this process.
double peak_megabytes();

struct PeerRun {
  double seconds = 0;
  double tree_seconds = 0;  ///< For building FCL's trees. They are not among `seconds`.
  double megabytes = 0;
  std::uint64_t parts = 0;
  std::uint64_t triangles = 0;  ///< Of all placed parts.
  /// The lower first, in order.
  std::vector<std::array<assembly::Occurrence, 2>> colliding;

  static void fields(auto& self, auto& visit) {
    visit(self.seconds, self.tree_seconds, self.megabytes, self.parts, self.triangles,
          self.colliding);
  }
};

/// FCL's dynamic box tree finds the near pairs, and all cores test their meshes. Meshing is not
/// timed.
const PeerRun& collide_by_fcl(const Scene& scene);

/// OpenCASCADE's XCAF reader, with names and colours. With `meshes`, each shape is then meshed to
/// 0.05 mm and 0.5 rad, on all cores.
PeerRun read_by_xcaf(const std::string& step, bool meshes);

extern const kernel::Job collision_job;
extern const kernel::Job xcaf_job;

}  // namespace maquette::bench
