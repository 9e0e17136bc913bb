#include "modeler/mesh/detail.hpp"

#include <meshoptimizer.h>

namespace maquette::mesh {

namespace {

constexpr std::size_t fewest_indices = 36;  // Those of a box.
constexpr std::size_t stride = sizeof(Eigen::Vector3f);

// Faces have vertices of their own, and must be joined before edges can collapse across them.
class Welded {
 public:
  Welded(std::span<const Eigen::Vector3f> points, std::span<const std::uint32_t> indices)
      : indices_(indices.size()), original_(points.size()) {
    meshopt_generateShadowIndexBuffer(indices_.data(), indices.data(), indices.size(),
                                      points.front().data(), points.size(), stride, stride);
    std::vector<std::uint32_t> compact(points.size());
    points_.resize(meshopt_optimizeVertexFetchRemap(compact.data(), indices_.data(),
                                                    indices_.size(), points.size()));
    for (std::uint32_t& index : indices_) {
      original_[compact[index]] = index;
      points_[compact[index]] = points[index];
      index = compact[index];
    }
  }

  // Collapsing keeps every hole. Clustering does not, which is right for a very small part.
  std::vector<std::uint32_t> simplified(float error, bool by_clustering) const {
    std::vector<std::uint32_t> coarse(indices_.size());
    const float* positions = points_.front().data();
    coarse.resize(
        by_clustering
            ? meshopt_simplifySloppy(coarse.data(), indices_.data(), indices_.size(), positions,
                                     points_.size(), stride, 120, error, nullptr)
            : meshopt_simplify(coarse.data(), indices_.data(), indices_.size(), positions,
                               points_.size(), stride, fewest_indices, error, 0, nullptr));
    for (std::uint32_t& index : coarse) {
      index = original_[index];
    }
    return coarse;
  }

 private:
  std::vector<std::uint32_t> indices_;
  std::vector<std::uint32_t> original_;
  std::vector<Eigen::Vector3f> points_;
};

}  // namespace

std::vector<std::uint32_t> simplified(std::span<const Eigen::Vector3f> points,
                                      std::span<const std::uint32_t> indices, float error) {
  return Welded(points, indices).simplified(error, false);
}

double edge_length_of(const Model& model) {
  double length = 0;
  for (const Body& body : model.bodies) {
    for (std::size_t at = 0; body.role != Role::construction && at < body.segments.size(); ++at) {
      length += (body.end(body.segments[at], 1) - body.end(body.segments[at], 0)).norm();
    }
  }
  return length;
}

std::vector<DetailLevel> detail_levels(std::span<const Eigen::Vector3f> points,
                                       std::span<const std::uint32_t> indices) {
  if (indices.size() <= fewest_indices) {
    return {};
  }
  const double size = meshopt_simplifyScale(points.front().data(), points.size(), stride);
  const Welded welded(points, indices);

  std::vector<DetailLevel> levels;
  for (const float error : {0.003F, 0.01F, 0.03F, 0.08F, 0.2F}) {
    std::vector<std::uint32_t> coarse = welded.simplified(error, false);
    if (error > 0.05F && coarse.size() > 240) {
      coarse = welded.simplified(error, true);
    }
    const std::size_t finer = levels.empty() ? indices.size() : levels.back().indices.size();
    if (!coarse.empty() && 4 * coarse.size() < 3 * finer) {
      levels.push_back({std::move(coarse), error * size});
    }
  }
  return levels;
}

}  // namespace maquette::mesh
