// Links and the joints between them. Everything is in the world, with the parts where the BOM has
// them.
#pragma once

#include "modeler/check/fasteners/standard_part.hpp"
#include "modeler/mechanism/setup.hpp"

namespace maquette::mechanism {

using fasteners::Axis;

/// A part with this attribute is a swept volume. It is in no link, and nothing hits it.
inline constexpr const char* swept_attribute = "Swept volume";

inline bool is_a_swept_volume(const assembly::Part& part) {
  return part.attributes.contains(swept_attribute);
}

/// Parts with no freedom between them.
struct Link {
  Occurrences parts;     ///< In the order of the tree. The ground lists only those near the others.
  Occurrence chief = 0;  ///< Its largest part, by which people know it.
};

/// Link `b` turns about the axis, or slides along it, against link `a`. The axis of a planar joint
/// is the plane's normal, and the origin of a ball's is its centre.
struct Joint {
  JointKind kind = JointKind::revolute;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  Axis axis = {};
  Occurrence part_a = 0;  ///< The parts of the two links by which people know the joint.
  Occurrence part_b = 0;
  Occurrences parts = {};  ///< All that bear on each other in it, with its pins and bushes.
  double diameter = 0;     ///< Of its shaft or ball, if it has one.
  std::optional<Range> limits = {};  ///< Of its slide if it only slides or is cylindrical.
  bool is_given = false;

  bool turns() const { return kind != JointKind::sliding && kind < JointKind::fixed; }
  bool slides() const {
    return kind == JointKind::sliding || kind == JointKind::cylindrical ||
           kind == JointKind::planar;
  }
};

/// The turn or the slide of one joint.
struct JointValue {
  std::size_t joint = 0;
  bool slides = false;
  double sign = 1;  ///< -1 if people count it against the joint's own sense.

  bool operator==(const JointValue&) const = default;
};

/// The second value is `ratio` times the first.
struct Coupling {
  CouplingKind kind = CouplingKind::gears;
  JointValue first;
  JointValue second;
  double ratio = 1;
};

struct Mechanism {
  std::vector<Link> links;  ///< The first is the ground.
  std::vector<Joint> joints;
  std::vector<Coupling> couplings;
  std::map<Occurrence, std::uint32_t> links_of_parts;

  /// The link of a part, or of the first part under a node. What is in no link is in the ground.
  std::uint32_t link_of(const assembly::Tree& tree, Occurrence node) const;

  /// The joint between the links of two nodes, if there is one.
  std::optional<std::size_t> joint_between(const assembly::Tree& tree, Occurrence one,
                                           Occurrence other) const;

  /// What a name stands for. Throws an `Error` that says why there is no such value, and what to
  /// do.
  JointValue value_of(const assembly::Tree& tree, const JointName& name) const;

  /// The name under which a value can be saved.
  JointName name_of(const assembly::Tree& tree, const JointValue& value) const;
};

/// "'arm', 'pin' and 3 more".
std::string names_of(const assembly::Tree& tree, std::span<const Occurrence> parts);

}  // namespace maquette::mechanism
