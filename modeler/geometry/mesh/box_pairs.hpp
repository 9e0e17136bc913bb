// The leaves of two trees of boxes that lie near each other.
#pragma once

#include "modeler/geometry/mesh/fan.hpp"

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

 private:
  Pose a_from_b_;
  Mat3 spread_;
};

/// Whether the walk of two trees goes down A next, which it does if A's box is the larger.
inline bool descends_a(const Node& a, const Node& b) {
  return b.count > 0 || (a.count == 0 && (a.high - a.low).sum() > (b.high - b.low).sum());
}

/// Walks two trees that are upright in different frames, eight boxes at a time.
class PairWalk {
 public:
  PairWalk(Tree in_a, Tree in_b, const Pose& a_from_b)
      : in_a_(in_a), in_b_(in_b), a_from_b_(a_from_b), b_from_a_(a_from_b.inverse()) {}

  /// Calls `visit(leaf_a, leaf_b)` for the pairs of leaves below two nodes that may be within
  /// `reach` of each other. `visit` may lower `reach`; a negative one ends the walk.
  void below(std::uint32_t a, std::uint32_t b, const double& reach, const auto& visit) const {
    const bool of_a = descends_a(in_a_[a], in_b_[b]);
    Fan fan;
    tests_.near(fan, of_a ? in_a_ : in_b_, of_a ? a : b, of_a ? in_b_[b] : in_a_[a],
                of_a ? a_from_b_ : b_from_a_, reach);
    fan.each([&](std::size_t lane) {
      (of_a ? a : b) = fan.nodes[lane];
      if (fan.squared_distances[lane] > reach * std::abs(reach)) {
        return;
      }
      if (in_a_[a].count > 0 && in_b_[b].count > 0) {
        visit(in_a_[a], in_b_[b]);
      } else {
        below(a, b, reach, visit);
      }
    });
  }

 private:
  Tree in_a_;
  Tree in_b_;
  NarrowPose a_from_b_;
  NarrowPose b_from_a_;
  const FanTests& tests_ = fan_tests();
};

/// As `PairWalk::below`, for two trees in the same frame. `reach` holds along each axis.
void walk_upright_pairs(Tree in_a, std::uint32_t a, Tree in_b, std::uint32_t b, double reach,
                        const auto& visit) {
  const Node& node_a = in_a[a];
  const Node& node_b = in_b[b];
  const auto along = [&](int axis) {
    return std::max(double{node_a.low[axis]} - node_b.high[axis],
                    double{node_b.low[axis]} - node_a.high[axis]);
  };
  if (std::max({along(0), along(1), along(2)}) > reach) {
    return;
  }

  if (node_a.count > 0 && node_b.count > 0) {
    visit(node_a, node_b);
  } else if (descends_a(node_a, node_b)) {
    walk_upright_pairs(in_a, node_a.first, in_b, b, reach, visit);
    walk_upright_pairs(in_a, node_a.first + 1, in_b, b, reach, visit);
  } else {
    walk_upright_pairs(in_a, a, in_b, node_b.first, reach, visit);
    walk_upright_pairs(in_a, a, in_b, node_b.first + 1, reach, visit);
  }
}

}  // namespace maquette::mesh
