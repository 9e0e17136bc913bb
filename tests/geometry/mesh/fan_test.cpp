#include "modeler/geometry/mesh/box_pairs.hpp"
#include "modeler/geometry/mesh/morton_tree.hpp"
#include "tests/random.hpp"

#include <rapidcheck/gtest.h>

#include <set>

namespace maquette::mesh {
namespace {

std::vector<Box> scattered_boxes(const Vec3& around) {
  std::vector<Box> boxes(1 + random::below(60));
  for (Box& box : boxes) {
    const Vec3 corner = around + random::point(50);
    box = {corner, corner + random::point(20).cwiseAbs()};
  }
  return boxes;
}

RC_GTEST_PROP(PairWalk, VisitsOnceEachPairWithinReachAndNoneFarBeyond, ()) {
  const Vec3 far = random::point(5000);
  const std::vector<Box> a = scattered_boxes(far);
  const std::vector<Box> b = scattered_boxes(Vec3::Zero());
  const Pose a_from_b = translation(far) * random::pose(30);
  const double reach = random::between(0, 10);
  std::multiset<std::pair<std::uint32_t, std::uint32_t>> visited;
  PairWalk(tree_over(a), tree_over(b), a_from_b)
      .below(0, 0, reach,
             [&](const Node& of_a, const Node& of_b) { visited.emplace(of_a.first, of_b.first); });

  for (std::uint32_t i = 0; i < a.size(); ++i) {
    for (std::uint32_t j = 0; j < b.size(); ++j) {
      const double apart = BoxSeparation(a_from_b)(a[i], b[j]);
      if (apart <= reach || apart > reach + 0.1) {
        RC_ASSERT(visited.count({i, j}) == (apart <= reach ? 1U : 0U));
      }
    }
  }
}

RC_GTEST_PROP(LineWalk, VisitsABoxThatTheLineOnlyTouchesAtACorner, ()) {
  const std::vector<Box> boxes = scattered_boxes(random::point(5000));
  const auto touched = static_cast<std::uint32_t>(random::below(static_cast<int>(boxes.size())));
  const Vec3 direction = random::pose(0).linear.col(0);
  const Vec3 origin = boxes[touched].max() + random::between(-1e4, 1e4) * direction;
  std::multiset<std::uint32_t> visited;
  walk_line(tree_over(boxes), 0, {origin, direction},
            [&](std::uint32_t item) { visited.insert(item); });

  RC_ASSERT(visited.count(touched) == 1U);
  for (const std::uint32_t item : visited) {
    RC_ASSERT(across(boxes[item].center() - origin, direction).norm() <
              boxes[item].diagonal().norm() / 2 + 0.2);
  }
}

RC_GTEST_PROP(Fan, IsTheSameInEveryKindOfVector, ()) {
  const std::vector<Node> nodes = tree_over(scattered_boxes(Vec3::Zero()));
  const NarrowPose pose(random::pose(50));
  const NarrowLine line(random::point(30), random::pose(0).linear.col(0));
  Fan widest{};
  Fan portable{};
  fan_tests().near(widest, nodes, 0, nodes.back(), pose, 20);
  portable_fan_tests().near(portable, nodes, 0, nodes.back(), pose, 20);
  RC_ASSERT(widest.passed == portable.passed);
  RC_ASSERT(widest.squared_distances == portable.squared_distances);

  fan_tests().on_line(widest, nodes, 0, line);
  portable_fan_tests().on_line(portable, nodes, 0, line);
  RC_ASSERT(widest.passed == portable.passed);
}

}  // namespace
}  // namespace maquette::mesh
