// Corners are merged into their neighbours one at a time. Each triangle keeps the given corners
// that it stands for, so every merge is measured against the given mesh. meshoptimizer only
// estimates its error, and now and then turns a sliver over, beside which inside and outside would
// be confused.
#include "modeler/geometry/mesh/closed_simplification.hpp"

#include "modeler/geometry/mesh/triangle.hpp"

#include <algorithm>
#include <utility>

namespace maquette::mesh {
namespace {

// A new triangle leans by no more than about 70 degrees from the normals at its corners.
constexpr double least_upright_cosine = 0.35;

// Twice its area is at least this share of the square of its longest side.
constexpr double least_fullness = 0.02;

constexpr std::size_t most_neighbours_tried = 4;

// The passes end with one that removes less than this share of the triangles.
constexpr double least_gain_of_a_pass = 0.02;

class Merger {
 public:
  Merger(const Facets& facets, double error)
      : mesh_(facets),
        error_(error),
        normals_(facets.points.size(), Vec3::Zero()),
        fans_(facets.points.size()),
        covered_(facets.triangles.size()),
        is_gone_(facets.triangles.size()) {
    for (std::uint32_t triangle = 0; triangle < mesh_.triangles.size(); ++triangle) {
      for (const std::uint32_t corner : mesh_.triangles[triangle]) {
        normals_[corner] += area_vector(corners_of(mesh_.triangles[triangle]));
        fans_[corner].push_back(triangle);
      }
    }
    for (Vec3& normal : normals_) {
      normal.normalize();
    }
  }

  Facets run(const Progress& progress) {
    for (auto left = static_cast<double>(mesh_.triangles.size());;) {
      const double removed = 2 * static_cast<double>(merge_some(progress));
      if (removed <= least_gain_of_a_pass * left) {
        break;
      }
      left -= removed;
    }
    std::vector<Indices> kept;
    for (std::size_t triangle = 0; triangle < is_gone_.size(); ++triangle) {
      if (!is_gone_[triangle]) {
        kept.push_back(mesh_.triangles[triangle]);
      }
    }
    mesh_.triangles = std::move(kept);
    mesh_.colours.resize(mesh_.triangles.size());
    join_equal_points(mesh_);
    return std::move(mesh_);
  }

 private:
  using Indices = std::array<std::uint32_t, 3>;
  using List = std::vector<std::uint32_t>;

  Corners corners_of(const Indices& indices) const {
    return {mesh_.points[indices[0]], mesh_.points[indices[1]], mesh_.points[indices[2]]};
  }

  List neighbours_of(std::uint32_t corner) const {
    List all;
    for (const std::uint32_t triangle : fans_[corner]) {
      const Indices& own = mesh_.triangles[triangle];
      all.push_back(own[(std::ranges::find(own, corner) - own.begin() + 1) % 3]);
    }
    return all;
  }

  // A corner that has taken in another waits for the next pass, so the mesh thins out evenly.
  std::size_t merge_some(const Progress& progress) {
    std::vector<bool> waits(fans_.size());
    std::size_t count = 0;
    for (std::uint32_t corner = 0; corner < fans_.size(); ++corner) {
      progress.throw_if_cancelled();
      List ring = waits[corner] ? List() : neighbours_of(corner);
      std::ranges::sort(ring, {}, [&](std::uint32_t other) {
        return (mesh_.points[other] - mesh_.points[corner]).squaredNorm();
      });
      for (std::size_t at = 0; at < std::min(ring.size(), most_neighbours_tried); ++at) {
        if (merge(corner, ring[at], ring)) {
          waits[ring[at]] = true;
          ++count;
          break;
        }
      }
    }
    return count;
  }

  bool is_well_shaped(const Indices& indices) const {
    const Corners corners = corners_of(indices);
    const Vec3 area = area_vector(corners);
    const double longest =
        std::max({(corners[1] - corners[0]).squaredNorm(), (corners[2] - corners[1]).squaredNorm(),
                  (corners[0] - corners[2]).squaredNorm()});
    const Vec3 normal = normals_[indices[0]] + normals_[indices[1]] + normals_[indices[2]];
    return area.norm() > least_fullness * longest &&
           area.dot(normal) > least_upright_cosine * area.norm() * normal.norm();
  }

  bool merge(std::uint32_t gone, std::uint32_t kept, const List& ring) {
    // With a third neighbour in common, the mesh would be pinched.
    const List others = neighbours_of(kept);
    if (others.size() + ring.size() < 8 || std::ranges::count_if(others, [&](std::uint32_t other) {
                                             return std::ranges::count(ring, other) > 0;
                                           }) != 2) {
      return false;
    }
    std::vector<std::pair<std::uint32_t, Indices>> changed;
    List points{gone};
    for (const std::uint32_t triangle : fans_[gone]) {
      if (Indices own = mesh_.triangles[triangle]; std::ranges::count(own, kept) == 0) {
        std::ranges::replace(own, gone, kept);
        if (!is_well_shaped(own)) {
          return false;
        }
        changed.emplace_back(triangle, own);
      }
      points.insert(points.end(), covered_[triangle].begin(), covered_[triangle].end());
    }

    List holders;
    for (const std::uint32_t point : points) {
      const auto holder = std::ranges::find_if(changed, [&](const auto& triangle) {
        const Corners corners = corners_of(triangle.second);
        const Vec3& place = mesh_.points[point];
        return (blend(corners, nearest_weights(corners, place)) - place).norm() <= error_;
      });
      if (holder == changed.end()) {
        return false;
      }
      holders.push_back(holder->first);
      std::iter_swap(changed.begin(), holder);  // The next point is likely to be there too.
    }

    for (const std::uint32_t triangle : std::exchange(fans_[gone], {})) {
      covered_[triangle].clear();
      is_gone_[triangle] = std::ranges::count(mesh_.triangles[triangle], kept) > 0;
      for (const std::uint32_t corner : mesh_.triangles[triangle]) {
        std::erase_if(fans_[corner], [&](std::uint32_t other) { return is_gone_[other]; });
      }
    }
    for (const auto& [triangle, indices] : changed) {
      mesh_.triangles[triangle] = indices;
      fans_[kept].push_back(triangle);
    }
    for (std::size_t at = 0; at < points.size(); ++at) {
      covered_[holders[at]].push_back(points[at]);
    }
    return true;
  }

  Facets mesh_;
  double error_;
  std::vector<Vec3> normals_;
  std::vector<List> fans_;     // The triangles at each corner.
  std::vector<List> covered_;  // For each triangle, the corners that have gone and are near it.
  std::vector<bool> is_gone_;
};

}  // namespace

Facets simplified_within(const Facets& facets, double error, const Progress& progress) {
  return Merger(facets, error).run(progress);
}

}  // namespace maquette::mesh
