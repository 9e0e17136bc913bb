// The leaves of two trees of boxes that lie near each other.
#pragma once

#include "modeler/geometry/mesh/bvh.hpp"

#include <array>
#include <bit>
#include <cstring>

namespace maquette::mesh {

/// Compares boxes that are upright in two different frames.
class BoxSeparation {
 public:
  explicit BoxSeparation(const Pose& a_from_b)
      : a_from_b_(a_from_b), spread_(a_from_b.linear.cwiseAbs()) {
    for (int row = 0; row < 3; ++row) {
      shift_[row] = static_cast<float>(2 * a_from_b.origin[row]);
      for (int column = 0; column < 3; ++column) {
        turn_[column][row] = back_[row][column] = static_cast<float>(a_from_b.linear(row, column));
      }
    }
  }

  /// A lower bound on the distance of two boxes: the separating axis test on their six face
  /// normals. The gaps along the three of one box add up by Pythagoras.
  double operator()(const Box& a, const Box& b) const {
    const Vec3 half_a = a.sizes() / 2;
    const Vec3 half_b = b.sizes() / 2;
    const Vec3 offset = a_from_b_ * Vec3(b.center()) - a.center();
    const Vec3 in_a = offset.cwiseAbs() - half_a - spread_ * half_b;
    const Vec3 in_b =
        (a_from_b_.linear.transpose() * offset).cwiseAbs() - half_b - spread_.transpose() * half_a;
    const double most = in_a.cwiseMax(in_b).maxCoeff();
    return most <= 0 ? most
                     : std::sqrt(std::max(in_a.cwiseMax(0).squaredNorm(),
                                          in_b.cwiseMax(0).squaredNorm()));
  }

  /// The same in single precision, with the three axes in one vector instruction. This is the
  /// innermost step of every pair's test. The bound is lowered by all that rounding can add, and is
  /// never below 0.
  double operator()(const Node& a, const Node& b) const {
    // Sizes and places are doubled here.
    const Lanes size_a = lanes_of(a, 1) - lanes_of(a, 0);
    const Lanes size_b = lanes_of(b, 1) - lanes_of(b, 0);
    const Lanes place_a = lanes_of(a, 1) + lanes_of(a, 0);
    const Lanes place_b = lanes_of(b, 1) + lanes_of(b, 0);
    const Lanes offset = times(turn_, place_b) + shift_ - place_a;
    const float rounding = rounding_share * sum_of(abs_of(place_a) + abs_of(place_b) +
                                                   abs_of(shift_) + size_a + size_b);
    const Lanes in_a = abs_of(offset) - size_a - spread_by(turn_, size_b) - rounding;
    const Lanes in_b = abs_of(times(back_, offset)) - size_b - spread_by(back_, size_a) - rounding;

    // A gap plus its absolute value is twice the gap, or 0 for an overlap.
    const Lanes gaps_a = in_a + abs_of(in_a);
    const Lanes gaps_b = in_b + abs_of(in_b);
    return std::sqrt(std::max(sum_of(gaps_a * gaps_a), sum_of(gaps_b * gaps_b))) / 4;
  }

 private:
  // The compiler's own vectors, which need no particular processor. The fourth lane is 0.
  using Lanes = float __attribute__((vector_size(16)));
  using Bits = std::int32_t __attribute__((vector_size(16)));
  using Columns = std::array<Lanes, 3>;

  static constexpr float rounding_share = 16 * std::numeric_limits<float>::epsilon();

  static Lanes masked(Lanes lanes, std::int32_t bits) {
    return std::bit_cast<Lanes>(std::bit_cast<Bits>(lanes) & Bits{bits, bits, bits, 0});
  }
  static Lanes abs_of(Lanes lanes) {
    return masked(lanes, std::numeric_limits<std::int32_t>::max());
  }
  static float sum_of(Lanes lanes) { return lanes[0] + lanes[1] + lanes[2]; }

  // The low (0) or the high (1) corner. Four floats are read at once, all from within the node.
  static Lanes lanes_of(const Node& node, std::size_t corner) {
    static_assert(offsetof(Node, low) == 0 && offsetof(Node, high) == sizeof(Node::low));
    Lanes lanes;
    std::memcpy(&lanes, std::as_bytes(std::span(&node, 1)).data() + corner * sizeof(Node::low),
                sizeof(lanes));
    return masked(lanes, -1);
  }

  static Lanes times(const Columns& columns, Lanes by) {
    return columns[0] * by[0] + columns[1] * by[1] + columns[2] * by[2];
  }
  static Lanes spread_by(const Columns& columns, Lanes by) {
    return abs_of(columns[0]) * by[0] + abs_of(columns[1]) * by[1] + abs_of(columns[2]) * by[2];
  }

  Columns turn_{};
  Columns back_{};
  Lanes shift_{};
  Pose a_from_b_;
  Mat3 spread_;
};

/// A lower bound on the distance of two boxes in the same frame.
struct UprightSeparation {
  double operator()(const Node& a, const Node& b) const {
    const auto along = [&](int axis) {
      return std::max(double{a.low[axis]} - b.high[axis], double{b.low[axis]} - a.high[axis]);
    };
    return std::max({along(0), along(1), along(2)});
  }
};

/// Calls `visit(leaf_a, leaf_b)` for the pairs of leaves within `reach` of each other. `visit` may
/// lower `reach`; minus infinity ends the walk.
void walk_pairs(Tree in_a, std::uint32_t a, Tree in_b, std::uint32_t b, const auto& separation,
                const double& reach, const auto& visit) {
  const Node& node_a = in_a[a];
  const Node& node_b = in_b[b];
  if (separation(node_a, node_b) > reach) {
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
