// Each test is written once, in the compiler's own vectors, and compiled for four lanes and for
// eight. Places and sizes of boxes are doubled throughout, which saves halving them.
#include "modeler/geometry/mesh/fan.hpp"

#include <cstring>

// The vectors of eight lanes pass only between inlined functions, so no calling convention applies.
#pragma GCC diagnostic ignored "-Wpsabi"

namespace maquette::mesh {
namespace {

// Single precision errs by less than this share of the sum of the magnitudes in a test.
constexpr float rounding_share = 16 * std::numeric_limits<float>::epsilon();

using FourFloats = float __attribute__((vector_size(16)));
using EightFloats = float __attribute__((vector_size(32)));

template <typename Floats>
constexpr std::size_t lanes_in = sizeof(Floats) / sizeof(float);

template <typename Floats>
[[gnu::always_inline]] inline Floats magnitude(const Floats& lanes) {
  using Integers = decltype(lanes < Floats{});
  return __builtin_bit_cast(
      Floats, __builtin_bit_cast(Integers, lanes) & std::numeric_limits<std::int32_t>::max());
}

// One bit for each lane in which a comparison holds.
template <typename Integers>
[[gnu::always_inline]] inline std::uint32_t bits_of(const Integers& holds) {
  if constexpr (sizeof(Integers) == sizeof(FourFloats)) {
    const Integers bits = holds & Integers{1, 2, 4, 8};
    const Integers pairs = bits | __builtin_shufflevector(bits, bits, 2, 3, 0, 1);
    return pairs[0] | pairs[1];
  } else {
    const Integers bits = holds & Integers{1, 2, 4, 8, 16, 32, 64, 128};
    const auto half = __builtin_shufflevector(bits, bits, 0, 1, 2, 3) |
                      __builtin_shufflevector(bits, bits, 4, 5, 6, 7);
    const auto pairs = half | __builtin_shufflevector(half, half, 2, 3, 0, 1);
    return pairs[0] | pairs[1];
  }
}

// Fills the fan's nodes with no branch. A leaf fills all the lanes below it, and only the first of
// them counts.
[[gnu::always_inline]] inline void gather(Fan& fan, Tree nodes, std::uint32_t at) {
  fan.nodes[0] = at;
  fan.passed = 1;
  const auto split = [&](std::size_t lane, std::size_t step) __attribute__((always_inline)) {
    const Node& node = nodes[fan.nodes[lane]];
    const std::uint32_t is_inner = node.count == 0 ? 1 : 0;
    fan.nodes[lane] += (node.first - fan.nodes[lane]) * is_inner;
    fan.nodes[lane + step] = fan.nodes[lane] + is_inner;
    fan.passed |= is_inner << (lane + step);
  };
  split(0, 4);
  split(0, 2);
  split(4, 2);
  split(0, 1);
  split(2, 1);
  split(4, 1);
  split(6, 1);
}

// Four floats of a node, from its low (0) or its high (1) corner on. All lie within the node.
[[gnu::always_inline]] inline FourFloats corner_of(const Node& node, std::size_t corner) {
  static_assert(offsetof(Node, low) == 0 && offsetof(Node, high) == sizeof(Node::low));
  FourFloats lanes;
  std::memcpy(&lanes, std::as_bytes(std::span(&node, 1)).data() + corner * sizeof(Node::low),
              sizeof(lanes));
  return lanes;
}

// The x, the y and the z of one corner of the nodes in the lanes from `first` on.
template <typename Floats>
[[gnu::always_inline]] inline std::array<Floats, 3> corners_of(const Fan& fan, Tree nodes,
                                                               std::size_t first,
                                                               std::size_t corner) {
  std::array<Floats, 4> rows;
#pragma GCC unroll 4
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const FourFloats own = corner_of(nodes[fan.nodes[first + row]], corner);
    if constexpr (lanes_in<Floats> == 4) {
      rows[row] = own;
    } else {
      rows[row] = __builtin_shufflevector(own, corner_of(nodes[fan.nodes[row + 4]], corner), 0, 1,
                                          2, 3, 4, 5, 6, 7);
    }
  }
  const auto& [a, b, c, d] = rows;
  if constexpr (lanes_in<Floats> == 4) {
    const Floats xy_ab = __builtin_shufflevector(a, b, 0, 4, 1, 5);
    const Floats xy_cd = __builtin_shufflevector(c, d, 0, 4, 1, 5);
    return {__builtin_shufflevector(xy_ab, xy_cd, 0, 1, 4, 5),
            __builtin_shufflevector(xy_ab, xy_cd, 2, 3, 6, 7),
            __builtin_shufflevector(__builtin_shufflevector(a, b, 2, 6, 3, 7),
                                    __builtin_shufflevector(c, d, 2, 6, 3, 7), 0, 1, 4, 5)};
  } else {
    const Floats xy_ab = __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13);
    const Floats xy_cd = __builtin_shufflevector(c, d, 0, 8, 1, 9, 4, 12, 5, 13);
    const Floats z_ab = __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15);
    const Floats z_cd = __builtin_shufflevector(c, d, 2, 10, 3, 11, 6, 14, 7, 15);
    return {__builtin_shufflevector(xy_ab, xy_cd, 0, 1, 8, 9, 4, 5, 12, 13),
            __builtin_shufflevector(xy_ab, xy_cd, 2, 3, 10, 11, 6, 7, 14, 15),
            __builtin_shufflevector(z_ab, z_cd, 0, 1, 8, 9, 4, 5, 12, 13)};
  }
}

template <typename Floats>
struct LanesOfBoxes {
  [[gnu::always_inline]] LanesOfBoxes(const Fan& fan, Tree nodes, std::size_t first) {
    const std::array<Floats, 3> low = corners_of<Floats>(fan, nodes, first, 0);
    const std::array<Floats, 3> high = corners_of<Floats>(fan, nodes, first, 1);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      place[axis] = high[axis] + low[axis];
      size[axis] = high[axis] - low[axis];
      magnitudes += magnitude(place[axis]) + size[axis];
    }
  }

  std::array<Floats, 3> place;
  std::array<Floats, 3> size;
  Floats magnitudes{};
};

// The separating axis test on the six face normals of two boxes. The gaps along the three normals
// of one box add up by Pythagoras.
template <typename Floats>
[[gnu::always_inline]] inline void test_near(Fan& fan, Tree nodes, std::uint32_t at,
                                             const Node& other, const NarrowPose& tree_from_other,
                                             double reach) {
  gather(fan, nodes, at);
  const Eigen::Matrix3f& turn = tree_from_other.linear;
  std::array<float, 3> place{};
  std::array<float, 3> size{};
  float magnitudes = 0;
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; ++axis) {
    place[axis] = other.high[axis] + other.low[axis];
    size[axis] = other.high[axis] - other.low[axis];
    magnitudes += std::abs(place[axis]) + size[axis] + 2 * std::abs(tree_from_other.origin[axis]);
  }

  std::uint32_t passed = 0;
  for (std::size_t first = 0; first < Fan::width; first += lanes_in<Floats>) {
    const LanesOfBoxes<Floats> boxes(fan, nodes, first);
    const Floats rounding = rounding_share * (boxes.magnitudes + magnitudes);
    std::array<Floats, 3> offset;
    Floats in_tree{};
    Floats in_other{};

    // A gap plus its magnitude is twice the gap, or 0 for an overlap.
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const float x = turn(axis, 0);
      const float y = turn(axis, 1);
      const float z = turn(axis, 2);
      offset[axis] =
          (x * place[0] + y * place[1] + z * place[2] + 2 * tree_from_other.origin[axis]) -
          boxes.place[axis];
      const float spread = std::abs(x) * size[0] + std::abs(y) * size[1] + std::abs(z) * size[2];
      const Floats gap = magnitude(offset[axis]) - boxes.size[axis] - spread - rounding;
      in_tree += (gap + magnitude(gap)) * (gap + magnitude(gap));
    }
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const float x = turn(0, axis);
      const float y = turn(1, axis);
      const float z = turn(2, axis);
      const Floats spread =
          std::abs(x) * boxes.size[0] + std::abs(y) * boxes.size[1] + std::abs(z) * boxes.size[2];
      const Floats gap =
          magnitude(x * offset[0] + y * offset[1] + z * offset[2]) - size[axis] - spread - rounding;
      in_other += (gap + magnitude(gap)) * (gap + magnitude(gap));
    }

    const Floats squared = (in_tree > in_other ? in_tree : in_other) / 16;
    std::memcpy(&fan.squared_distances[first], &squared, sizeof(squared));
    passed |= bits_of(squared <= static_cast<float>(reach * std::abs(reach))) << first;
  }
  fan.passed &= passed;
}

// A line misses a box only if one of three axes parts them: the cross products of the line's
// direction with the box's edges. Along those, the offset of the box's middle c is c x d - o x d.
template <typename Floats>
[[gnu::always_inline]] inline void test_on_line(Fan& fan, Tree nodes, std::uint32_t at,
                                                const NarrowLine& line) {
  gather(fan, nodes, at);
  const Eigen::Vector3f& way = line.direction;
  std::uint32_t passed = 0;
  for (std::size_t first = 0; first < Fan::width; first += lanes_in<Floats>) {
    const LanesOfBoxes<Floats> boxes(fan, nodes, first);
    const Floats rounding = rounding_share * boxes.magnitudes;
    auto meets = rounding >= 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const int u = (axis + 1) % 3;
      const int v = (axis + 2) % 3;
      const Floats offset =
          boxes.place[u] * way[v] - boxes.place[v] * way[u] - 2 * line.moment[axis];
      meets &= magnitude(offset) <=
               boxes.size[u] * std::abs(way[v]) + boxes.size[v] * std::abs(way[u]) + rounding;
    }
    passed |= bits_of(meets) << first;
  }
  fan.passed &= passed;
}

#ifdef __x86_64__
[[gnu::target("avx2")]] void test_near_with_avx2(Fan& fan, Tree nodes, std::uint32_t at,
                                                 const Node& other,
                                                 const NarrowPose& tree_from_other, double reach) {
  test_near<EightFloats>(fan, nodes, at, other, tree_from_other, reach);
}

[[gnu::target("avx2")]] void test_on_line_with_avx2(Fan& fan, Tree nodes, std::uint32_t at,
                                                    const NarrowLine& line) {
  test_on_line<EightFloats>(fan, nodes, at, line);
}
#endif

}  // namespace

const FanTests& portable_fan_tests() {
  static constexpr FanTests tests{test_near<FourFloats>, test_on_line<FourFloats>};
  return tests;
}

const FanTests& fan_tests() {
#ifdef __x86_64__
  static constexpr FanTests with_avx2{test_near_with_avx2, test_on_line_with_avx2};
  if (__builtin_cpu_supports("avx2")) {
    return with_avx2;
  }
#endif
  return portable_fan_tests();
}

}  // namespace maquette::mesh
