// The leaves of two trees of boxes that lie near each other.
#pragma once

#include "modeler/geometry/mesh/bvh.hpp"

namespace maquette::mesh {

/// Compares boxes that are upright in two different frames.
class BoxSeparation {
 public:
  explicit BoxSeparation(const Pose& a_from_b)
      : a_from_b_(a_from_b), spread_(a_from_b.linear.cwiseAbs()) {}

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

  double operator()(const Node& a, const Node& b) const { return (*this)(a.box(), b.box()); }

 private:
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
