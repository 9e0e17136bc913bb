// In each round every free point looks for its nearest free partner, and the nearest claims win.
#include "modeler/check/compare/nearest_pairs.hpp"

#include "modeler/geometry/mesh/morton_tree.hpp"

#include <numeric>

namespace maquette::compare {
namespace {

// What is still free after so many rounds is paired in its order.
constexpr int most_rounds = 24;

Vec3 mean_of(std::span<const Vec3> points) {
  return std::accumulate(points.begin(), points.end(), Vec3(Vec3::Zero())) /
         static_cast<double>(points.size());
}

std::vector<std::size_t> indices_below(std::size_t count) {
  std::vector<std::size_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

}  // namespace

std::vector<std::pair<std::size_t, std::size_t>> nearest_pairs(std::span<const Vec3> from,
                                                               std::span<const Vec3> to) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  std::vector<std::size_t> seekers = indices_below(from.size());
  std::vector<std::size_t> free = indices_below(to.size());
  std::vector<bool> has_partner(from.size());
  std::vector<bool> is_taken(to.size());

  // A row that has moved as a whole must not be paired with its own next members.
  const Vec3 shift =
      from.size() == to.size() && !to.empty() ? Vec3(mean_of(to) - mean_of(from)) : Vec3::Zero();
  for (int round = 0; round < most_rounds && !seekers.empty() && !free.empty(); ++round) {
    std::vector<Box> boxes(free.size());
    std::ranges::transform(free, boxes.begin(), [&](std::size_t at) { return Box(to[at]); });
    const std::vector<mesh::Node> nodes = mesh::tree_over(boxes);

    std::vector<std::tuple<double, std::size_t, std::size_t>> claims;
    for (const std::size_t seeker : seekers) {
      const Vec3 point = from[seeker] + shift;
      double reach = infinity;
      std::size_t nearest = free.front();
      mesh::walk_near(nodes, 0, point, reach, [&](std::uint32_t item) {
        if (const double distance = (to[free[item]] - point).norm(); distance < reach) {
          nearest = free[item];
          reach = distance > 0 ? distance : -1;
        }
      });
      claims.emplace_back(reach, seeker, nearest);
    }
    std::ranges::sort(claims);
    for (const auto& [distance, seeker, partner] : claims) {
      if (!is_taken[partner]) {
        is_taken[partner] = has_partner[seeker] = true;
        pairs.emplace_back(seeker, partner);
      }
    }
    std::erase_if(seekers, [&](std::size_t at) { return static_cast<bool>(has_partner[at]); });
    std::erase_if(free, [&](std::size_t at) { return static_cast<bool>(is_taken[at]); });
  }
  for (std::size_t at = 0; at < std::min(seekers.size(), free.size()); ++at) {
    pairs.emplace_back(seekers[at], free[at]);
  }
  return pairs;
}

}  // namespace maquette::compare
