#include "modeler/geometry/mesh/detail.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <utility>

namespace maquette::mesh {

namespace {

constexpr std::size_t fewest_indices = 36;  // The twelve triangles of a box.
constexpr std::size_t stride = sizeof(Eigen::Vector3f);

// Faces have vertices of their own, and must be joined before edges can collapse across them.
// Points of different colours stay apart, and the simplifier then keeps the border between them.
class SharedPoints {
 public:
  SharedPoints(const ColouredPoints& given, std::span<const std::uint32_t> indices)
      : indices_(indices.size()), original_(given.places.size()) {
    const std::vector<Eigen::Vector3f>& points = given.places;
    const std::array<meshopt_Stream, 2> streams{
        {{points.data(), stride, stride}, {given.colours.data(), sizeof(Colour), sizeof(Colour)}}};
    meshopt_generateShadowIndexBufferMulti(indices_.data(), indices.data(), indices.size(),
                                           points.size(), streams.data(), streams.size());
    std::vector<std::uint32_t> compact(points.size());
    points_.resize(meshopt_optimizeVertexFetchRemap(compact.data(), indices_.data(),
                                                    indices_.size(), points.size()));
    for (std::uint32_t& index : indices_) {
      original_[compact[index]] = index;
      points_[compact[index]] = points[index];
      index = compact[index];
    }
  }

  std::size_t size() const { return indices_.size(); }

  // Collapsing keeps every hole. Clustering does not, which is right for a very small part.
  void simplify(float error, bool by_clustering) {
    std::vector<std::uint32_t> coarse(indices_.size());
    const float* positions = points_.front().data();
    coarse.resize(
        by_clustering
            ? meshopt_simplifySloppy(coarse.data(), indices_.data(), indices_.size(), positions,
                                     points_.size(), stride, 120, error, nullptr)
            : meshopt_simplify(coarse.data(), indices_.data(), indices_.size(), positions,
                               points_.size(), stride, std::min(fewest_indices, indices_.size()),
                               error, 0, nullptr));
    if (!coarse.empty()) {
      indices_ = coarse;
    }
  }

  std::vector<std::uint32_t> original_indices() const {
    std::vector<std::uint32_t> indices(indices_.size());
    std::ranges::transform(indices_, indices.begin(),
                           [&](std::uint32_t index) { return original_[index]; });
    return indices;
  }

 private:
  std::vector<std::uint32_t> indices_;
  std::vector<std::uint32_t> original_;
  std::vector<Eigen::Vector3f> points_;
};

}  // namespace

std::vector<std::uint32_t> simplified(const ColouredPoints& points,
                                      std::span<const std::uint32_t> indices, float error) {
  SharedPoints welded(points, indices);
  welded.simplify(error, false);
  return welded.original_indices();
}

bool is_watertight(const Model& model) {
  return is_closed(model) &&
         std::ranges::all_of(model.bodies, [](const Body& body) { return body.flaw.empty(); });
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

std::vector<DetailLevel> detail_levels(const ColouredPoints& points,
                                       std::span<const std::uint32_t> indices) {
  if (indices.size() <= fewest_indices) {
    return {};
  }
  const double size =
      meshopt_simplifyScale(points.places.front().data(), points.places.size(), stride);
  SharedPoints welded(points, indices);

  // Each level is made from the one before, so their errors add up.
  std::vector<DetailLevel> levels;
  float so_far = 0;
  for (const float error : {0.003F, 0.01F, 0.03F, 0.08F, 0.2F}) {
    welded.simplify(error - std::exchange(so_far, error), false);
    if (error > 0.05F && welded.size() > 240) {
      welded.simplify(error, true);
    }
    const std::size_t finer = levels.empty() ? indices.size() : levels.back().indices.size();
    if (4 * welded.size() < 3 * finer) {
      levels.push_back({welded.original_indices(), error * size});
    }
  }
  return levels;
}

}  // namespace maquette::mesh
