// Walks a binary tree of boxes as a tree that is eight wide.
//
// A fan is the nodes three levels below a node, and the leaves that come earlier. All its boxes are
// tested at once in the lanes of a vector, which spares the tests and the mispredicted branches of
// the two levels between (Wald, Benthin and Boulos, 2008). A fan is gathered when it is needed, so
// the wide tree takes no memory.
#pragma once

#include "modeler/geometry/mesh/bvh.hpp"

#include <array>
#include <bit>

namespace maquette::mesh {

struct Fan {
  static constexpr std::size_t width = 8;

  std::array<std::uint32_t, width> nodes;      ///< In the order of the binary tree.
  std::array<float, width> squared_distances;  ///< Lower bounds. Only `near` sets them.
  std::uint32_t passed;                        ///< One bit for each lane that passed the test.

  /// Calls `visit(lane)` for the lanes that passed.
  [[gnu::always_inline]] void each(const auto& visit) const {
    for (std::uint32_t left = passed; left != 0; left &= left - 1) {
      visit(static_cast<std::size_t>(std::countr_zero(left)));
    }
  }
};

/// A pose in single precision.
struct NarrowPose {
  explicit NarrowPose(const Pose& pose)
      : linear(pose.linear.cast<float>()), origin(pose.origin.cast<float>()) {}

  Eigen::Matrix3f linear;
  Eigen::Vector3f origin;
};

/// An endless line in single precision.
struct NarrowLine {
  NarrowLine(const Vec3& origin, const Vec3& along)
      : direction(along.normalized().cast<float>()),
        moment(origin.cross(along.normalized()).cast<float>()) {}

  Eigen::Vector3f direction;
  Eigen::Vector3f moment;
};

/// The tests of the fan below a node. A leaf is its own fan. Rounding only ever lets more boxes
/// pass.
struct FanTests {
  /// Passes the boxes that may be within `reach` of `other`, which is upright in its own frame.
  void (*near)(Fan& fan, Tree nodes, std::uint32_t at, const Node& other,
               const NarrowPose& tree_from_other, double reach);
  /// Passes the boxes that the line may meet.
  void (*on_line)(Fan& fan, Tree nodes, std::uint32_t at, const NarrowLine& line);
};

/// The tests in the widest vectors that this processor has.
const FanTests& fan_tests();

/// The tests in vectors that every processor has. They give the same results, to the last bit.
const FanTests& portable_fan_tests();

/// Calls `visit(item)` for the leaves whose boxes the line may meet.
void walk_line(Tree nodes, std::uint32_t at, const NarrowLine& line, const auto& visit) {
  const Node& node = nodes[at];
  if (node.count == 0) {
    Fan fan;
    fan_tests().on_line(fan, nodes, at, line);
    fan.each([&](std::size_t lane) { walk_line(nodes, fan.nodes[lane], line, visit); });
  }
  for (std::uint32_t item = node.first; item < node.first + node.count; ++item) {
    visit(item);
  }
}

}  // namespace maquette::mesh
