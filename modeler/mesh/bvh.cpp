#include "modeler/mesh/bvh.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

namespace maquette::mesh {
namespace {

constexpr int bins = 12;

// Below this depth splits go by count, which bounds the depth of any tree.
constexpr int deepest_free_split = 40;
constexpr int deepest = deepest_free_split + 33;

Eigen::Vector3f rounded(const Vec3& corner, float toward) {
  return corner.cast<float>().unaryExpr([=](float value) { return std::nextafter(value, toward); });
}

double half_area(const Box& box) {
  const Vec3 size = box.sizes();
  return size.x() * size.y() + size.y() * size.z() + size.z() * size.x();
}

struct Builder {
  std::vector<Node>& nodes;
  std::span<const Box> boxes;
  std::uint32_t leaf_size;
  std::uint32_t first_item;
  std::vector<std::uint32_t> order;

  int bin_of(std::uint32_t item, const Box& centres, int axis) const {
    const double share = (boxes[item].center()[axis] - centres.min()[axis]) / centres.sizes()[axis];
    return std::min(static_cast<int>(share * bins), bins - 1);
  }

  // The surface area heuristic over binned centres. Returns how many items go left, or 0.
  std::size_t split_by_area(std::span<std::uint32_t> items, const Box& centres) const {
    double best_cost = infinity;
    int best_axis = -1;
    int best_bin = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (!(centres.sizes()[axis] > 0)) {
        continue;
      }
      std::array<Box, bins> bounds;
      std::array<double, bins> counts{};
      for (const std::uint32_t item : items) {
        const int bin = bin_of(item, centres, axis);
        bounds[bin].extend(boxes[item]);
        counts[bin] += 1;
      }

      std::array<double, bins> right_cost{};
      Box side;
      double count = 0;
      for (int bin = bins - 1; bin > 0; --bin) {
        count += counts[bin];
        right_cost[bin] = count * half_area(side.extend(bounds[bin]));
      }

      side.setEmpty();
      count = 0;
      for (int bin = 1; bin < bins; ++bin) {
        count += counts[bin - 1];
        const double cost = count * half_area(side.extend(bounds[bin - 1])) + right_cost[bin];
        if (cost < best_cost) {
          best_cost = cost;
          best_axis = axis;
          best_bin = bin;
        }
      }
    }

    if (best_axis < 0) {
      return 0;
    }
    const auto right = std::ranges::partition(
        items, [&](std::uint32_t item) { return bin_of(item, centres, best_axis) < best_bin; });
    return items.size() - right.size();
  }

  void build(std::size_t at, std::span<std::uint32_t> items, int depth) {
    Box bounds;
    Box centres;
    for (const std::uint32_t item : items) {
      bounds.extend(boxes[item]);
      centres.extend(boxes[item].center());
    }
    nodes[at].low = rounded(bounds.min(), -HUGE_VALF);
    nodes[at].high = rounded(bounds.max(), HUGE_VALF);

    if (items.size() <= leaf_size) {
      nodes[at].first = first_item + static_cast<std::uint32_t>(items.data() - order.data());
      nodes[at].count = static_cast<std::uint32_t>(items.size());
      return;
    }

    std::size_t left = depth < deepest_free_split ? split_by_area(items, centres) : 0;
    if (left == 0 || left == items.size()) {
      left = items.size() / 2;
    }
    const std::size_t children = nodes.size();
    nodes[at].first = static_cast<std::uint32_t>(children);
    nodes.resize(children + 2);
    build(children, items.first(left), depth + 1);
    build(children + 1, items.subspan(left), depth + 1);
  }
};

}  // namespace

std::vector<std::uint32_t> build_tree(std::vector<Node>& nodes, std::span<const Box> boxes,
                                      std::uint32_t leaf_size, std::uint32_t first_item) {
  assert(!boxes.empty());
  Builder builder{nodes, boxes, leaf_size, first_item, std::vector<std::uint32_t>(boxes.size())};
  std::iota(builder.order.begin(), builder.order.end(), 0);
  nodes.emplace_back();
  builder.build(nodes.size() - 1, builder.order, 0);
  return std::move(builder.order);
}

bool is_sound(Tree nodes, std::size_t item_count) {
  std::vector<int> depths(nodes.size());
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    const std::size_t first = nodes[at].first;
    if (nodes[at].count > 0) {
      if (first + nodes[at].count > item_count) {
        return false;
      }
      continue;
    }

    // Each child follows its one parent, which rules out cycles and shared subtrees.
    if (first <= at || first + 1 >= nodes.size() || depths[first] + depths[first + 1] != 0 ||
        depths[at] == deepest) {
      return false;
    }
    depths[first] = depths[first + 1] = depths[at] + 1;
  }
  return true;
}

}  // namespace maquette::mesh
