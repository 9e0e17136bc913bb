#include "modeler/mechanism/mobility.hpp"

#include "modeler/base/error.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// How far from the rest a posture counts as general, in radians.
constexpr double general_distance = 0.06;

// A coordinate whose share in the ways of its block is below this does not move.
constexpr double least_share = 1e-5;

Posture general_posture(const Linkage& linkage) {
  const Held none(linkage.coordinates().size());
  Posture posture = linkage.rest();
  for (std::size_t block = 0; block < linkage.block_count(); ++block) {
    const Matrix ways = linkage.ways_of(posture, block, none);
    if (ways.cols() == 0 || ways.cols() == ways.rows()) {
      continue;
    }
    Vector mixture = Vector::Zero(ways.rows());
    for (Eigen::Index way = 0; way < ways.cols(); ++way) {
      mixture += std::sqrt(static_cast<double>(2 + way)) * ways.col(way);  // Any uneven shares.
    }
    mixture *= general_distance / mixture.norm();

    Vector by = Vector::Zero(posture.values.size());
    for (Eigen::Index place = 0; const std::size_t at : linkage.coordinates_in(block)) {
      by[static_cast<Eigen::Index>(at)] = mixture[place++] * linkage.scale_of(at);
    }
    Posture tried = posture;
    linkage.advance(tried, by);
    if (linkage.close(tried, block, none)) {
      posture = std::move(tried);
    }
  }
  return posture;
}

// Holds one coordinate after the other, and keeps track of the ways that are left.
class Holding {
 public:
  Holding(const Linkage& linkage, const Posture& posture, std::size_t block)
      : linkage_(linkage),
        coordinates_(linkage.coordinates_in(block)),
        ways_(linkage.ways_of(posture, block, Held(linkage.coordinates().size()))) {}

  bool is_free(std::size_t coordinate) const {
    return ways_.cols() > 0 && row_of(coordinate).norm() > least_share;
  }

  // Returns whether the coordinate was free. The ways lose their part that moves it.
  bool hold(std::size_t coordinate) {
    if (!is_free(coordinate)) {
      return false;
    }
    const Vector along = row_of(coordinate).normalized();
    ways_ -= (ways_ * along) * along.transpose();
    return true;
  }

  // Holds the free coordinates of the joints of one kind, slides first, and returns them.
  std::vector<std::size_t> hold_all(JointKind kind) {
    std::vector<std::size_t> held;
    for (const bool slides : {true, false}) {
      for (const std::size_t at : coordinates_) {
        const Coordinate& coordinate = linkage_.coordinates()[at];
        if (linkage_.mechanism().joints[coordinate.joint].kind == kind &&
            coordinate.slides == slides && hold(at)) {
          held.push_back(at);
        }
      }
    }
    return held;
  }

  // Holds all that is left, and counts it. A ball's last freedom in a loop is an idle spin.
  int hold_the_rest() {
    std::size_t count = 0;
    using enum JointKind;
    for (const JointKind kind : {revolute, sliding, cylindrical, planar}) {
      count += hold_all(kind).size();
    }
    for (const std::size_t at : hold_all(ball)) {
      count += linkage_.is_in_a_loop(linkage_.coordinates()[at].joint) ? 0 : 1;
    }
    return static_cast<int>(count);
  }

 private:
  Vector row_of(std::size_t coordinate) const {
    return ways_.row(std::ranges::find(coordinates_, coordinate) - coordinates_.begin());
  }

  const Linkage& linkage_;
  const std::vector<std::size_t>& coordinates_;
  Matrix ways_;
};

// The chiefs of the links at the joints of the coordinates that pass.
std::string links_at(const Linkage& linkage, std::size_t block, const assembly::Tree& tree,
                     const auto& passes) {
  const Mechanism& mechanism = linkage.mechanism();
  Occurrences chiefs;
  for (const std::size_t at : linkage.coordinates_in(block)) {
    const Joint& joint = mechanism.joints[linkage.coordinates()[at].joint];
    for (const std::uint32_t link : {joint.a, joint.b}) {
      if (link != 0 && passes(at)) {
        chiefs.push_back(mechanism.links[link].chief);
      }
    }
  }
  return names_of(tree, chiefs);
}

void follow_in_block(const Linkage& linkage, const Posture& posture, std::size_t block,
                     const assembly::Tree& tree, Following& following) {
  Holding holding(linkage, posture, block);
  const Holding unheld = holding;
  const auto joint_at = [&](std::size_t at) -> const Joint& {
    return linkage.mechanism().joints[linkage.coordinates()[at].joint];
  };
  for (const std::size_t at : linkage.coordinates_in(block)) {
    if (following.held[at] && !holding.hold(at)) {
      const std::string driven = tree.path_of(joint_at(at).part_b);
      const std::string loop = links_at(linkage, block, tree, [](std::size_t) { return true; });
      if (unheld.is_free(at)) {
        throw Error("The other drives already move {}, through {}. Leave one drive out.", driven,
                    loop);
      }
      throw Error(
          "{} cannot move: the joints of {} make a rigid loop. Remove one of those joints, or give "
          "it another kind.",
          driven, loop);
    }
  }

  for (const std::size_t at : holding.hold_all(JointKind::cylindrical)) {
    following.held[at] = true;
  }
  const auto is_open = [&](std::size_t at) {
    return joint_at(at).kind != JointKind::ball && holding.is_free(at);
  };
  if (std::ranges::any_of(linkage.coordinates_in(block), is_open)) {
    throw Error(
        "The drive does not determine the motion of {}. Lock one of their joints, couple it to "
        "another, or drive it too.",
        links_at(linkage, block, tree, is_open));
  }
}

}  // namespace

std::vector<bool> mobile_coordinates(const Linkage& linkage) {
  const Posture posture = general_posture(linkage);
  std::vector<bool> is_mobile(linkage.coordinates().size());
  for (std::size_t block = 0; block < linkage.block_count(); ++block) {
    const Holding holding(linkage, posture, block);
    for (const std::size_t at : linkage.coordinates_in(block)) {
      is_mobile[at] = holding.is_free(at);
    }
  }
  return is_mobile;
}

int freedom_of(const Linkage& linkage) {
  const Posture posture = general_posture(linkage);
  int freedom = 0;
  for (std::size_t block = 0; block < linkage.block_count(); ++block) {
    freedom += Holding(linkage, posture, block).hold_the_rest();
  }
  return freedom;
}

Following following_of(const Linkage& linkage, std::span<const JointValue> drives,
                       const assembly::Tree& tree) {
  const Posture posture = general_posture(linkage);
  const std::vector<Coordinate>& coordinates = linkage.coordinates();
  Following following{Held(coordinates.size())};
  std::vector<bool> is_driven(linkage.block_count());
  for (const JointValue& drive : drives) {
    const std::size_t at = linkage.coordinate_of(drive);
    following.freedom += following.held[at] ? 0 : 1;
    following.held[at] = true;
    is_driven[coordinates[at].block] = true;
  }

  std::vector<bool> moves(linkage.mechanism().joints.size());
  for (std::size_t block = 0; block < linkage.block_count(); ++block) {
    if (is_driven[block]) {
      follow_in_block(linkage, posture, block, tree, following);
      following.blocks.push_back(block);
      for (const std::size_t at : linkage.coordinates_in(block)) {
        moves[coordinates[at].joint] = true;
      }
    }
  }

  for (std::size_t block = 0; block < linkage.block_count(); ++block) {
    if (is_driven[block] || linkage.coordinates_in(block).empty()) {
      continue;
    }
    const std::size_t joint = coordinates[linkage.coordinates_in(block).front()].joint;
    if (std::ranges::any_of(linkage.way_to_ground(linkage.mechanism().joints[joint].b),
                            [&](const auto& step) { return moves[step.first]; })) {
      if (const int freedom = Holding(linkage, posture, block).hold_the_rest(); freedom > 0) {
        following.freedom += freedom;
        following.riding.push_back(joint);
      }
    }
  }
  return following;
}

}  // namespace maquette::mechanism
