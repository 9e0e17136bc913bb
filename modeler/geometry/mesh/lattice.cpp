#include "modeler/geometry/mesh/lattice.hpp"

#include "modeler/geometry/mesh/triangle.hpp"

#include <algorithm>
#include <unordered_map>

namespace maquette::mesh {
namespace {

// A corner of the skin keeps this share of an edge away from the nodes, so no triangle is empty.
constexpr float least_share_of_an_edge = 0.05F;

// Cuts the skin out of tetrahedra, which have no ambiguous cases as cubes do. Six of them fill a
// cell, each along one way of edges from its lowest node to its highest.
class SkinCutter {
 public:
  SkinCutter(std::function<float(std::size_t)> height_of, std::function<Vec3(std::size_t)> place_of)
      : height_of_(std::move(height_of)), place_of_(std::move(place_of)) {}

  void cut(std::array<std::size_t, 4> nodes) {
    const auto inside = std::ranges::stable_partition(
                            nodes, [&](std::size_t node) { return height_of_(node) <= 0; })
                            .begin() -
                        nodes.begin();
    const auto [a, b, c, d] = nodes;
    const Vec3 outwards = place_of_(d) - place_of_(a);
    if (inside == 1) {
      add({corner_on(a, b), corner_on(a, c), corner_on(a, d)}, outwards);
    } else if (inside == 2) {
      add({corner_on(a, c), corner_on(a, d), corner_on(b, d)}, outwards);
      add({corner_on(a, c), corner_on(b, d), corner_on(b, c)}, outwards);
    } else if (inside == 3) {
      add({corner_on(a, d), corner_on(b, d), corner_on(c, d)}, outwards);
    }
  }

  Facets take() {
    skin_.colours.resize(skin_.triangles.size());
    return std::move(skin_);
  }

 private:
  std::uint32_t corner_on(std::size_t inner, std::size_t outer) {
    const auto [entry, is_new] = corners_.try_emplace((inner << 32) | outer, skin_.points.size());
    if (is_new) {
      const float share = std::max(height_of_(inner) / (height_of_(inner) - height_of_(outer)),
                                   least_share_of_an_edge);
      skin_.points.emplace_back(place_of_(inner) + std::min(share, 1 - least_share_of_an_edge) *
                                                       (place_of_(outer) - place_of_(inner)));
    }
    return entry->second;
  }

  void add(std::array<std::uint32_t, 3> corners, const Vec3& outwards) {
    const std::vector<Vec3>& points = skin_.points;
    if (area_vector({points[corners[0]], points[corners[1]], points[corners[2]]}).dot(outwards) <
        0) {
      std::swap(corners[1], corners[2]);
    }
    skin_.triangles.push_back(corners);
  }

  std::function<float(std::size_t)> height_of_;
  std::function<Vec3(std::size_t)> place_of_;
  std::unordered_map<std::uint64_t, std::uint32_t> corners_;
  Facets skin_;
};

}  // namespace

Lattice::Lattice(const Box& box, double cell) : origin_(box.min()), cell_(cell) {
  std::size_t count = 1;
  for (int axis = 0; axis < 3; ++axis) {
    counts_[axis] = static_cast<std::size_t>(box.sizes()[axis] / cell) + 2;
    strides_[axis] = std::exchange(count, count * counts_[axis]);
  }
  nodes_.resize(count);
}

Vec3 Lattice::place_of(std::size_t node) const {
  Vec3 place = origin_;
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t index = node / strides_[axis] % counts_[axis];
    place[axis] += cell_ * static_cast<double>(index);
  }
  return place;
}

void Lattice::add(const Vec3& point) {
  const Vec3 place = (point - origin_) / cell_;
  const Eigen::Matrix<std::size_t, 3, 1> low = place.cast<std::size_t>();
  const Eigen::Vector3f within = (place - low.cast<double>()).cast<float>();
  Node* first = &nodes_[low.x() + low.y() * strides_[1] + low.z() * strides_[2]];
  for (const int z : {0, 1}) {
    for (const int y : {0, 1}) {
      for (const int x : {0, 1}) {
        const Eigen::Vector3f way = within - Eigen::Vector3i(x, y, z).cast<float>();
        Node& node = first[x + y * strides_[1] + z * strides_[2]];
        if (const float square = way.squaredNorm(); square < node.square) {
          node = {way, square};
        }
      }
    }
  }
}

// Each node hands its nearest point on to its neighbours (Danielsson, 1980).
void Lattice::spread(float reach, const Progress& progress) {
  const auto hand_on = [&](const Node& from, Node& to, int axis, float step) {
    if (from.square < reach * reach) {
      const Eigen::Vector3f way = from.way - step * Eigen::Vector3f::Unit(axis);
      if (const float square = way.squaredNorm(); square < to.square) {
        to = {way, square};
      }
    }
  };
  for (int pass = 0; pass < 6; ++pass) {
    progress.throw_if_cancelled();
    const int axis = pass % 3;
    const std::size_t stride = strides_[axis];
    const std::size_t block = stride * counts_[axis];
    for (std::size_t first = 0; first < nodes_.size(); first += block) {
      for (std::size_t at = first; at + stride < first + block; ++at) {
        hand_on(nodes_[at], nodes_[at + stride], axis, 1);
      }
      for (std::size_t at = first + block - 1; at >= first + stride; --at) {
        hand_on(nodes_[at], nodes_[at - stride], axis, -1);
      }
    }
  }
}

void Lattice::fill_pockets(float level, const std::function<bool(const Vec3&)>& is_solid) {
  std::vector<bool> is_seen(nodes_.size());
  std::vector<std::uint32_t> waiting;
  for (std::size_t start = 0; start < nodes_.size(); ++start) {
    const auto visit = [&](std::size_t node) {
      if (node < nodes_.size() && !is_seen[node] && nodes_[node].square > level * level) {
        is_seen[node] = true;
        waiting.push_back(static_cast<std::uint32_t>(node));
      }
    };
    visit(start);
    const bool is_filled = !waiting.empty() && start != 0 && is_solid(place_of(start));
    while (!waiting.empty()) {
      const std::size_t node = waiting.back();
      waiting.pop_back();
      if (is_filled) {
        nodes_[node].square = 0;
      }
      for (const std::size_t stride : strides_) {  // Rows wrap round only outside the skin.
        visit(node + stride);
        visit(node - stride);
      }
    }
  }
}

Facets Lattice::skin_at(double distance, const std::function<bool(const Vec3&)>& is_solid,
                        const Progress& progress) {
  const auto level = static_cast<float>(distance / cell_);
  const float reach = level + 2;
  spread(reach, progress);
  fill_pockets(level, is_solid);

  const auto height_of = [&](std::size_t node) {
    return std::min(std::sqrt(nodes_[node].square), reach) - level;
  };
  SkinCutter cutter(height_of, [&](std::size_t node) { return place_of(node); });
  const auto [x, y, z] = strides_;
  for (std::size_t node = 0; node + x + y + z < nodes_.size(); ++node) {
    if (std::abs(height_of(node)) >= 2 - least_share_of_an_edge && nodes_[node].square > 0) {
      continue;
    }
    int inside = 0;
    for (const std::size_t offset : {std::size_t{0}, x, y, z, x + y, x + z, y + z, x + y + z}) {
      inside += height_of(node + offset) <= 0 ? 1 : 0;
    }
    if (inside % 8 != 0) {
      progress.throw_if_cancelled();
      std::array steps = strides_;
      do {
        cutter.cut({node, node + steps[0], node + steps[0] + steps[1], node + x + y + z});
      } while (std::ranges::next_permutation(steps).found);
    }
  }
  return cutter.take();
}

}  // namespace maquette::mesh
