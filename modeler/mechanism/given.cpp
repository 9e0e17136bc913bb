#include "modeler/mechanism/given.hpp"

#include "modeler/base/error.hpp"
#include "modeler/design/process/structure.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// A sense that is within about 6 degrees of the axis that was found means that axis.
constexpr double same_axis_cosine = 0.995;

void add_process_joints(Given& given, const assembly::Tree& tree) {
  const process::Design design = process::design_of(tree.bom());
  const process::Structure structure(design, tree);
  for (const auto& [id, node] : design.nodes) {
    const auto ends = node.joint ? narrowed_ends(structure, id) : decltype(node.ends)();
    if (ends.size() != 2) {
      continue;
    }
    GivenJoint joint{{structure.occurrence_of(ends[1]), structure.occurrence_of(ends[0])}};
    const auto [outer, inner] = std::minmax(joint.name.node, joint.name.base);
    if (tree.holds(outer, inner)) {
      continue;
    }
    if (node.joint->kind == process::JointKind::gear) {
      given.gears.emplace_back(outer, inner);
      continue;
    }

    using enum JointKind;
    constexpr std::array kinds{fixed, revolute, sliding, cylindrical, planar, ball};
    joint.kind = kinds.at(static_cast<std::size_t>(node.joint->kind));
    if (node.joint->at) {
      const layout::Locus locus = locus_of(design.skeleton, *node.joint);
      const Pose base_from_world = tree.world_from(joint.name.base).inverse();
      joint.point = base_from_world * locus.point;
      joint.name.sense = base_from_world.linear * locus.direction;
    }
    given.joints.push_back(joint);
  }
}

}  // namespace

Given given_in(const Setup& setup, const assembly::Mockup& mockup) {
  const assembly::Tree& tree = mockup.tree();
  Given given{setup.joints};
  if (!tree.bom().design.empty()) {
    add_process_joints(given, tree);
  }
  const auto is_empty = [&](Occurrence node) {
    return mockup.box(tree.use_of(node).part).isEmpty();
  };
  std::erase_if(given.joints, [&](const GivenJoint& joint) {
    return is_empty(joint.name.node) || is_empty(joint.name.base);
  });
  std::erase_if(given.gears,
                [&](const auto& gears) { return is_empty(gears.first) || is_empty(gears.second); });
  return given;
}

void correct(Joint& joint, const GivenJoint& given, const assembly::Tree& tree) {
  const Pose world_from_base = tree.world_from(given.name.base);
  const Vec3 sense = (world_from_base.linear * given.name.sense).normalized();
  const bool has_sense = !given.name.sense.isZero(0);
  const bool has_axis = joint.kind < JointKind::planar || joint.diameter > 0;
  const JointKind kind = given.kind.value_or(joint.kind);
  const bool is_as_found =
      !given.point && (has_axis || kind == joint.kind) &&
      (!has_sense || std::abs(sense.dot(joint.axis.direction)) > same_axis_cosine);
  const bool needs_a_point = kind != JointKind::sliding && kind != JointKind::planar;
  const bool needs_a_sense = kind != JointKind::ball;
  if (kind < JointKind::fixed && (!is_as_found || (needs_a_point && joint.diameter == 0))) {
    if ((needs_a_point && !given.point) || (needs_a_sense && !has_sense)) {
      throw Error("The geometry gives no such axis for the {} joint between {} and {}. Give it {}.",
                  name_of(kind), tree.path_of(given.name.node), tree.path_of(given.name.base),
                  !needs_a_point  ? "a direction"
                  : needs_a_sense ? "a direction and a point"
                                  : "a centre");
    }
    joint.axis = {given.point ? world_from_base * *given.point : joint.axis.origin,
                  has_sense ? sense : Vec3::UnitZ()};
  }
  if (has_sense && sense.dot(joint.axis.direction) < 0) {
    joint.axis.direction *= -1;
  }
  joint.kind = kind;
  joint.limits = kind < JointKind::planar ? given.limits : std::nullopt;
  joint.is_given = true;
}

}  // namespace maquette::mechanism
