#include "modeler/mesh/detail.hpp"

#include <meshoptimizer.h>

namespace maquette::mesh {

std::vector<DetailLevel> detail_levels(std::span<const Eigen::Vector3f> points,
                                       std::span<const std::uint32_t> indices) {
  constexpr std::size_t fewest_indices = 36;  // Those of a box.
  if (indices.size() <= fewest_indices) {
    return {};
  }
  const float* positions = points.front().data();
  constexpr std::size_t stride = sizeof(Eigen::Vector3f);
  const double size = meshopt_simplifyScale(positions, points.size(), stride);

  // Faces have vertices of their own, and must be joined before edges can collapse across them.
  std::vector<std::uint32_t> joined(indices.size());
  meshopt_generateShadowIndexBuffer(joined.data(), indices.data(), indices.size(), positions,
                                    points.size(), stride, stride);
  std::vector<std::uint32_t> original(points.size());
  std::vector<std::uint32_t> compact(points.size());
  const std::size_t count =
      meshopt_optimizeVertexFetchRemap(compact.data(), joined.data(), joined.size(), points.size());
  std::vector<Eigen::Vector3f> welded(count);
  for (std::uint32_t& index : joined) {
    original[compact[index]] = index;
    welded[compact[index]] = points[index];
    index = compact[index];
  }

  std::vector<DetailLevel> levels;
  for (const float error : {0.003F, 0.01F, 0.03F, 0.08F, 0.2F}) {
    std::vector<std::uint32_t> coarse(joined.size());
    coarse.resize(meshopt_simplify(coarse.data(), joined.data(), joined.size(),
                                   welded.front().data(), count, stride, fewest_indices, error, 0,
                                   nullptr));

    // Collapsing keeps every hole. Clustering does not, which is right for a part this small.
    if (error > 0.05F && coarse.size() > 240) {
      coarse.resize(joined.size());
      coarse.resize(meshopt_simplifySloppy(coarse.data(), joined.data(), joined.size(),
                                           welded.front().data(), count, stride, 120, error,
                                           nullptr));
    }

    const std::size_t finer = levels.empty() ? indices.size() : levels.back().indices.size();
    if (!coarse.empty() && 4 * coarse.size() < 3 * finer) {
      for (std::uint32_t& index : coarse) {
        index = original[index];
      }
      levels.push_back({std::move(coarse), error * size});
    }
  }
  return levels;
}

}  // namespace maquette::mesh
