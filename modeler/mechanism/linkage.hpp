// The kinematics of a mechanism: where its links are for given joint values, and how its loops
// close.
//
// A tree of joints places every link. Each other joint closes a loop, which gives six equations:
// the two ways round must agree. Each coupling gives one. Coordinates that share an equation form a
// block, which is solved by itself with Newton's method. Steps are of least norm, so equations may
// be redundant, as three of the six are in a flat linkage, and idle coordinates stay as they are.
#pragma once

#include "modeler/mechanism/mechanism.hpp"

#include <Eigen/Core>

namespace maquette::mechanism {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

/// One way in which a joint can move. Turns count in radians.
struct Coordinate {
  std::size_t joint;
  bool slides;
  Vec3 direction;  ///< It is fixed in the joint's link `a`.
  std::size_t block = 0;
};

/// A flag for each coordinate that is not to change.
using Held = std::vector<bool>;

struct Posture {
  std::vector<Pose> joints;  ///< The motion of each joint's link `b`, while its `a` stays.
  Vector values;             ///< How far each coordinate has gone.
  Vector slips;              ///< By how much each coupling is off.
};

/// Safe to use from many threads.
class Linkage {
 public:
  explicit Linkage(Mechanism mechanism);

  const Mechanism& mechanism() const { return mechanism_; }
  const std::vector<Coordinate>& coordinates() const { return coordinates_; }
  std::size_t coordinate_of(const JointValue& value) const;
  std::size_t block_count() const { return blocks_.size(); }
  std::size_t block_of(std::size_t joint) const { return blocks_of_joints_[joint]; }
  const std::vector<std::size_t>& coordinates_in(std::size_t block) const {
    return blocks_[block].coordinates;
  }
  /// A slide of this length counts as much as a turn of one radian.
  double scale_of(std::size_t coordinate) const;
  bool is_in_a_loop(std::size_t joint) const { return is_looped_[joint]; }

  /// The joints from a link down to the one that stays, each with 1 if the link is on its side `b`
  /// and otherwise -1.
  std::vector<std::pair<std::size_t, double>> way_to_ground(std::uint32_t link) const;

  Posture rest() const;

  /// The motion of each link, in the world.
  std::vector<Pose> motions_at(const Posture& posture) const;

  /// A value in degrees or millimetres, as people count it.
  double reading_of(const Posture& posture, const JointValue& value) const;

  /// Changes the coordinates, whether or not the loops stay closed.
  void advance(Posture& posture, const Vector& by) const;

  /// Closes a block's loops by the least change, and returns whether that has worked.
  bool close(Posture& posture, std::size_t block, const Held& held) const;

  /// The columns are the ways in which a block can move, in units of `scale_of`, with a row for
  /// each of its coordinates. They are orthonormal.
  Matrix ways_of(const Posture& posture, std::size_t block, const Held& held) const;

  /// About how far a block is from a dead centre, where branches meet, in radians.
  double room_of(const Posture& posture, std::size_t block, const Held& held) const;

  /// The first joint that is beyond its limits, and further beyond them than in `before`.
  std::optional<std::size_t> past_a_limit(const Posture& posture, const Posture& before) const;

 private:
  struct Step {
    std::size_t joint;
    double sign;
  };
  struct Loop {
    std::size_t closing;
    std::vector<Step> steps;
  };
  struct Block {
    std::vector<std::size_t> coordinates;
    std::vector<Loop> loops;
    std::vector<std::size_t> couplings;
    Vec3 middle = Vec3::Zero();
    double size = 1;
  };
  struct Equations {
    Vector residuals;
    Matrix jacobian;
  };

  void list_coordinates();
  std::vector<Loop> span_tree();
  void form_blocks(const std::vector<Loop>& loops);
  /// The coupling's slip for a unit of its first and of its second coordinate.
  std::array<double, 2> rates_of(const Coupling& coupling) const;
  Equations equations_of(const Posture& posture, const Block& block, const Held& held) const;

  Mechanism mechanism_;
  std::vector<Coordinate> coordinates_;
  std::vector<std::size_t> first_coordinates_;  ///< By joint, and one more.
  std::vector<std::size_t> places_in_blocks_;   ///< By coordinate.
  std::vector<std::optional<Step>> ups_;        ///< By link: its joint with the link above it.
  std::vector<std::uint32_t> top_down_;
  std::vector<bool> is_looped_;
  std::vector<std::size_t> blocks_of_joints_;
  std::vector<Block> blocks_;
};

}  // namespace maquette::mechanism
