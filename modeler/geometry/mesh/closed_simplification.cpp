#include "modeler/geometry/mesh/closed_simplification.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/geometry/mesh/detail.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

#include <algorithm>
#include <atomic>
#include <map>
#include <unordered_map>

namespace maquette::mesh {
namespace {

// Whether each edge has one triangle on each side, so that other programs take the mesh for closed.
bool is_manifold(const Facets& facets) {
  std::unordered_map<std::uint64_t, int> uses;
  return std::ranges::all_of(facets.triangles, [&](const std::array<std::uint32_t, 3>& corners) {
    return std::ranges::all_of(std::array{0, 1, 2}, [&](int side) {
      return ++uses[(std::uint64_t{corners[side]} << 32) | corners[(side + 1) % 3]] == 1;
    });
  });
}

// The simplifier now and then folds a triangle flat onto its neighbour. Both enclose nothing.
void drop_fins(Facets& facets) {
  const auto key_of = [](std::array<std::uint32_t, 3> corners) {
    std::ranges::sort(corners);
    return corners;
  };
  std::map<std::array<std::uint32_t, 3>, int> counts;
  for (const std::array<std::uint32_t, 3>& corners : facets.triangles) {
    ++counts[key_of(corners)];
  }
  std::erase_if(facets.triangles,
                [&](const auto& corners) { return counts[key_of(corners)] == 2; });
}

// It also turns a sliver over now and then, and the side of a point near that would be told
// wrongly. Swapping the diagonal that the sliver shares with a neighbour mends it.
class Unfolder {
 public:
  Unfolder(Facets& simple, const std::vector<Vec3>& normals) : simple_(simple), normals_(normals) {
    for (std::uint32_t triangle = 0; triangle < simple.triangles.size(); ++triangle) {
      list_sides(triangle);
    }
  }

  // Returns whether all triangles face as the corners' normals do.
  bool run() {
    constexpr int most_passes = 8;
    for (int pass = 0; pass < most_passes; ++pass) {
      bool is_sound = true;
      for (std::uint32_t triangle = 0; triangle < simple_.triangles.size(); ++triangle) {
        if (uprightness_of(simple_.triangles[triangle]) <= 0) {
          is_sound = false;
          for (int side = 0; side < 3 && !swap_diagonal(triangle, side);) {
            ++side;
          }
        }
      }
      if (is_sound) {
        return true;
      }
    }
    return false;
  }

 private:
  using Indices = std::array<std::uint32_t, 3>;

  double uprightness_of(const Indices& corners) const {
    const std::vector<Vec3>& points = simple_.points;
    return area_vector({points[corners[0]], points[corners[1]], points[corners[2]]})
        .normalized()
        .dot((normals_[corners[0]] + normals_[corners[1]] + normals_[corners[2]]).normalized());
  }

  void list_sides(std::uint32_t triangle) {
    const Indices& corners = simple_.triangles[triangle];
    for (int side = 0; side < 3; ++side) {
      sides_[{corners[side], corners[(side + 1) % 3]}] = {triangle, corners[(side + 2) % 3]};
    }
  }

  bool swap_diagonal(std::uint32_t triangle, int side) {
    Indices own = simple_.triangles[triangle];
    std::ranges::rotate(own, own.begin() + side);
    const auto [from, to, tip] = own;
    const auto twin = sides_.find({to, from});
    if (twin == sides_.end() || sides_.contains({tip, twin->second.second})) {
      return false;
    }
    const auto [other, other_tip] = twin->second;
    const Indices first{tip, from, other_tip};
    const Indices second{other_tip, to, tip};
    if (std::min(uprightness_of(first), uprightness_of(second)) <=
        std::min(uprightness_of(own), uprightness_of(simple_.triangles[other]))) {
      return false;
    }
    sides_.erase(twin);
    sides_.erase({from, to});
    simple_.triangles[triangle] = first;
    simple_.triangles[other] = second;
    list_sides(triangle);
    list_sides(other);
    return true;
  }

  Facets& simple_;
  const std::vector<Vec3>& normals_;
  // For each side, its triangle and the third corner of that.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<std::uint32_t, std::uint32_t>> sides_;
};

}  // namespace

// The simplifier's error is an estimate, so each result is measured, and tried again more finely.
Facets simplified_within(const Facets& facets, double error, const Progress& progress) {
  const Box box = box_of(facets);
  ColouredPoints points{{}, std::vector<Colour>(facets.points.size())};
  for (const Vec3& point : facets.points) {
    points.places.emplace_back((point - box.center()).cast<float>());
  }
  std::vector<std::uint32_t> indices;
  std::vector<Vec3> normals(facets.points.size(), Vec3::Zero());
  for (const std::array<std::uint32_t, 3>& triangle : facets.triangles) {
    indices.insert(indices.end(), triangle.begin(), triangle.end());
    for (const std::uint32_t corner : triangle) {
      normals[corner] += area_vector(
          {facets.points[triangle[0]], facets.points[triangle[1]], facets.points[triangle[2]]});
    }
  }

  for (Vec3& normal : normals) {
    normal.normalize();
  }

  for (const double share : {0.3, 0.25, 0.2, 0.15, 0.1, 0.03}) {
    progress.throw_if_cancelled();
    const std::vector<std::uint32_t> fewer =
        simplified(points, indices, static_cast<float>(share * error / box.sizes().maxCoeff()));
    Facets simple{facets.points};
    for (std::size_t at = 0; at < fewer.size(); at += 3) {
      simple.triangles.push_back({fewer[at], fewer[at + 1], fewer[at + 2]});
    }
    drop_fins(simple);
    if (!is_manifold(simple) || !Unfolder(simple, normals).run()) {
      continue;
    }
    simple.colours.resize(simple.triangles.size());
    join_equal_points(simple);

    const Body body = body_from_facets(simple);
    std::atomic<bool> is_near = body.role == Role::solid;
    in_batches(facets.points.size(), 4096, [&](std::size_t at) {
      if (is_near && std::abs(nearest(body, facets.points[at]).depth) > error) {
        is_near = false;
      }
    });
    if (is_near) {
      return simple;
    }
  }
  return facets;
}

}  // namespace maquette::mesh
