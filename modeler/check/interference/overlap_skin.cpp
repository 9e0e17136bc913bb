#include "modeler/check/interference/overlap_skin.hpp"

#include "modeler/check/interference/body_pair.hpp"
#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/geometry/mesh/trimming.hpp"

#include <algorithm>

namespace maquette::interference {
namespace {

constexpr double cells_across = 90;

// How far under a face its depth is sampled, at most: half the usual contact tolerance.
constexpr double deepest_inset = 0.005;

}  // namespace

mesh::Facets overlap_skin(Bodies a, Bodies b, const Pose& a_from_b, double depth,
                          const Progress& progress) {
  mesh::Facets skin;
  const auto add = [&](const BodyPair& pair, const Pose& out_from_first) {
    // Measured just under the face, which keeps flush faces and drops those that only touch.
    const double inset = std::min(depth / 4, deepest_inset);
    const auto depth_in_b = [&](const mesh::Foot& foot) {
      return pair.nearest_b(foot.point - inset * foot.normal).depth;
    };
    if (const Box box = pair.common_box(); pair.b.role == mesh::Role::solid && !box.isEmpty()) {
      trim_faces(
          pair.a,
          {widened(box, inset), box.diagonal().norm() / cells_across, depth_in_b, out_from_first},
          skin, progress);
    }
  };

  for (const mesh::Body& of_a : a) {
    for (const mesh::Body& of_b : b) {
      const BodyPair pair(of_a, of_b, a_from_b);
      add(pair, {});
      add(pair.swapped(), a_from_b);
    }
  }
  return skin;
}

}  // namespace maquette::interference
