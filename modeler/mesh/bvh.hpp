// A bounding volume hierarchy in one flat array, and the walks over it.
#pragma once

#include "modeler/base/geometry.hpp"

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace maquette::mesh {

/// Bounds are rounded outwards to single precision, so they hold at any distance from the origin.
struct Node {
  Eigen::Vector3f low;
  Eigen::Vector3f high;
  std::uint32_t first = 0;  ///< A leaf's first item, or else the first of two adjacent children.
  std::uint32_t count = 0;  ///< A leaf's number of items, or else 0.

  Box box() const { return {low.cast<double>(), high.cast<double>()}; }

  // Spelt out, since this is the innermost step of every query.
  [[gnu::always_inline]] double squared_distance(const Vec3& point) const {
    const auto along = [&](int axis) {
      const double outside =
          point[axis] - std::min<double>(std::max<double>(point[axis], low[axis]), high[axis]);
      return outside * outside;
    };
    return along(0) + along(1) + along(2);
  }
};

using Tree = std::span<const Node>;

/// Appends a tree over `boxes` (at least one) to `nodes`, root first. Its leaves number the items
/// from `first_item` in the returned order: the caller arranges its items that way.
std::vector<std::uint32_t> build_tree(std::vector<Node>& nodes, std::span<const Box> boxes,
                                      std::uint32_t leaf_size, std::uint32_t first_item = 0);

/// Whether walks are safe on nodes that came from a file.
bool is_sound(Tree nodes, std::size_t item_count);

/// Calls `visit(item)` for the leaves within `reach` of `point`, nearer ones first. `visit` may
/// lower `reach`; a negative one ends the walk.
void walk_near(Tree nodes, std::uint32_t at, const Vec3& point, const double& reach,
               const auto& visit) {
  const Node& node = nodes[at];
  if (node.count > 0) {
    for (std::uint32_t item = node.first; item < node.first + node.count; ++item) {
      visit(item);
    }
    return;
  }

  const double left = nodes[node.first].squared_distance(point);
  const double right = nodes[node.first + 1].squared_distance(point);
  const std::uint32_t nearer = right < left ? 1 : 0;
  if (std::min(left, right) <= reach * std::abs(reach)) {
    walk_near(nodes, node.first + nearer, point, reach, visit);
  }
  if (std::max(left, right) <= reach * std::abs(reach)) {
    walk_near(nodes, node.first + 1 - nearer, point, reach, visit);
  }
}

/// Calls `visit(item)` for the leaves that `meets(node)` lets through on the way down.
void walk_where(Tree nodes, std::uint32_t at, const auto& meets, const auto& visit) {
  const Node& node = nodes[at];
  if (!meets(node)) {
    return;
  }
  if (node.count == 0) {
    walk_where(nodes, node.first, meets, visit);
    walk_where(nodes, node.first + 1, meets, visit);
  }
  for (std::uint32_t item = node.first; item < node.first + node.count; ++item) {
    visit(item);
  }
}

/// Compares boxes that are upright in two different frames.
class BoxSeparation {
 public:
  explicit BoxSeparation(const Pose& a_from_b)
      : a_from_b_(a_from_b), spread_(a_from_b.linear.cwiseAbs()) {}

  /// A lower bound on their distance, from the six directions of their faces.
  double operator()(const Box& a, const Box& b) const {
    const Vec3 half_a = a.sizes() / 2;
    const Vec3 half_b = b.sizes() / 2;
    const Vec3 offset = a_from_b_ * Vec3(b.center()) - a.center();
    const Vec3 in_a = offset.cwiseAbs() - half_a - spread_ * half_b;
    const Vec3 in_b =
        (a_from_b_.linear.transpose() * offset).cwiseAbs() - half_b - spread_.transpose() * half_a;
    return in_a.cwiseMax(in_b).maxCoeff();
  }

 private:
  Pose a_from_b_;
  Mat3 spread_;
};

/// Calls `visit(leaf_a, leaf_b)` for the pairs of leaves within `reach` of each other. `visit` may
/// lower `reach`; minus infinity ends the walk.
void walk_pairs(Tree in_a, std::uint32_t a, Tree in_b, std::uint32_t b,
                const BoxSeparation& separation, const double& reach, const auto& visit) {
  const Node& node_a = in_a[a];
  const Node& node_b = in_b[b];
  if (separation(node_a.box(), node_b.box()) > reach) {
    return;
  }

  if (node_a.count > 0 && node_b.count > 0) {
    visit(node_a, node_b);
  } else if (node_b.count > 0 || (node_a.count == 0 && (node_a.high - node_a.low).sum() >
                                                           (node_b.high - node_b.low).sum())) {
    walk_pairs(in_a, node_a.first, in_b, b, separation, reach, visit);
    walk_pairs(in_a, node_a.first + 1, in_b, b, separation, reach, visit);
  } else {
    walk_pairs(in_a, a, in_b, node_b.first, separation, reach, visit);
    walk_pairs(in_a, a, in_b, node_b.first + 1, separation, reach, visit);
  }
}

}  // namespace maquette::mesh
