// What a user has said about a product's mechanisms. All else is found from the geometry.
#pragma once

#include "modeler/assembly/selector.hpp"

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace maquette::mechanism {

using assembly::Occurrence;
using assembly::Occurrences;

/// `fixed` joins two nodes into one link. `none` keeps them apart, with no joint between them.
enum class JointKind : std::uint8_t { revolute, sliding, cylindrical, planar, ball, fixed, none };
inline constexpr std::array<std::string_view, 7> joint_kind_names{
    "revolute", "sliding", "cylindrical", "planar", "ball", "fixed", "none"};

enum class CouplingKind : std::uint8_t { gears, belt, rack, screw };
inline constexpr std::array<std::string_view, 4> coupling_kind_names{"gears", "belt", "rack",
                                                                     "screw"};

inline std::string_view name_of(JointKind kind) {
  return joint_kind_names.at(static_cast<std::size_t>(kind));
}
inline std::string_view name_of(CouplingKind kind) {
  return coupling_kind_names.at(static_cast<std::size_t>(kind));
}

/// Degrees or millimetres, counted from the position in the BOM.
struct Range {
  double low = 0;
  double high = 0;

  bool operator==(const Range&) const = default;
};

/// A joint is named by two nodes, one on each side. Each of them moves as a whole.
struct JointName {
  Occurrence node = 0;
  Occurrence base = 0;
  /// Values rise as the node turns about this by the right-hand rule, or slides along it. It is in
  /// the frame of `base`. If it is zero, the joint's own axis gives the sense.
  Vec3 sense = Vec3::Zero();
  /// For a joint that both turns and slides, which of the two is meant.
  std::optional<bool> slides = {};

  bool operator==(const JointName&) const = default;
  bool is_between(Occurrence one, Occurrence other) const {
    return (node == one && base == other) || (node == other && base == one);
  }
};

/// A joint that takes the place of the one that the geometry gives. What it leaves open is found.
struct GivenJoint {
  JointName name;
  std::optional<JointKind> kind = {};
  /// A point of the axis, in the frame of the base. With a point, the name's sense is the axis.
  std::optional<Vec3> point = {};
  std::optional<Range> limits = {};

  bool operator==(const GivenJoint&) const = default;
};

/// The second joint's value is `ratio` times the first's, in degrees or millimetres.
struct GivenCoupling {
  CouplingKind kind = CouplingKind::gears;
  JointName first;
  JointName second;
  double ratio = 1;

  bool operator==(const GivenCoupling&) const = default;
};

/// A joint goes evenly from one value to another, between two times of a study in seconds.
struct Drive {
  JointName joint;
  double from = 0;
  double to = 0;
  double begins = 0;
  double ends = 1;

  bool operator==(const Drive&) const = default;
};

struct Study {
  Occurrence ground = 0;
  std::vector<Drive> drives;  ///< At least one. A joint may have several, one after the other.

  bool operator==(const Study&) const = default;
};

/// A joint that a pose has moved.
struct PosedJoint {
  JointName name;
  double degrees = 0;  ///< The motions of the links do not say how often it has gone round.

  bool operator==(const PosedJoint&) const = default;
};

struct SavedPose {
  Occurrence ground = 0;
  /// The motion of each link that has left its place, in the product's frame, by one of its parts.
  std::map<Occurrence, Pose> motions;
  std::vector<PosedJoint> joints;

  bool operator==(const SavedPose&) const = default;
};

struct Setup {
  std::optional<Occurrence> ground;
  std::vector<GivenJoint> joints;
  std::vector<GivenCoupling> couplings;
  std::map<std::string, Study> studies;
  std::map<std::string, SavedPose> poses;

  bool operator==(const Setup&) const = default;
};

}  // namespace maquette::mechanism
