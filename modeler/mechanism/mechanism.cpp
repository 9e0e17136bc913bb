#include "modeler/mechanism/mechanism.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// A direction gives a joint's sense if it is within about 84 degrees of the axis.
constexpr double least_sense_cosine = 0.1;

[[noreturn]] void refuse_missing_joint(const Mechanism& mechanism, const assembly::Tree& tree,
                                       const JointName& name) {
  const std::uint32_t link = mechanism.link_of(tree, name.node);
  Occurrences partners;
  for (const Joint& joint : mechanism.joints) {
    if (joint.a == link || joint.b == link) {
      partners.push_back(joint.a == link ? joint.part_b : joint.part_a);
    }
  }
  const std::string node = tree.path_of(name.node);
  const std::string base = tree.path_of(name.base);
  if (link == mechanism.link_of(tree, name.base)) {
    throw Error("{} and {} have been joined into one link. Unlock the joint that holds them.", node,
                base);
  }
  if (partners.empty()) {
    throw Error(
        "There is no joint between {} and {}: no shaft, guide or ball of one runs in the other. "
        "Add "
        "a joint between them, with its axis.",
        node, base);
  }
  throw Error(
      "There is no joint between {} and {}. The first has joints with {}. Drive one of those, or "
      "add a joint between the two.",
      node, base, names_of(tree, partners));
}

}  // namespace

std::string names_of(const assembly::Tree& tree, std::span<const Occurrence> parts) {
  std::vector<std::string> names;
  for (const Occurrence part : parts) {
    if (std::string name = tree.step_of(tree.use_of(part)); std::ranges::count(names, name) == 0) {
      names.push_back(std::move(name));
    }
  }
  return some_of(names);
}

std::uint32_t Mechanism::link_of(const assembly::Tree& tree, Occurrence node) const {
  const auto found = links_of_parts.lower_bound(node);
  return found != links_of_parts.end() && (found->first == node || found->first < tree.end_of(node))
             ? found->second
             : 0;
}

std::optional<std::size_t> Mechanism::joint_between(const assembly::Tree& tree, Occurrence one,
                                                    Occurrence other) const {
  const std::pair<std::uint32_t, std::uint32_t> ends =
      std::minmax({link_of(tree, one), link_of(tree, other)});
  const auto found = std::ranges::find_if(
      joints, [&](const Joint& joint) { return std::minmax({joint.a, joint.b}) == ends; });
  return found == joints.end() ? std::nullopt : std::optional<std::size_t>(found - joints.begin());
}

JointValue Mechanism::value_of(const assembly::Tree& tree, const JointName& name) const {
  const std::optional<std::size_t> index = joint_between(tree, name.node, name.base);
  if (!index) {
    refuse_missing_joint(*this, tree, name);
  }
  const Joint& joint = joints[*index];
  const std::string between =
      fmt::format("between {} and {}", tree.path_of(name.node), tree.path_of(name.base));
  if (joint.kind == JointKind::fixed) {
    Occurrences holders = joint.parts;
    std::erase_if(holders, [&](Occurrence part) { return part == name.node || part == name.base; });
    throw Error(
        "There is no freedom {}: they are held together by {}. If they are meant to move, set the "
        "kind of their joint.",
        between, holders.empty() ? "their own faces" : names_of(tree, holders));
  }
  if (joint.kind == JointKind::planar || joint.kind == JointKind::ball) {
    throw Error(
        "The joint {} is a {} joint, which has no one axis. Make it a revolute or a sliding joint, "
        "with the axis that you mean.",
        between, mechanism::name_of(joint.kind));
  }

  const bool slides = name.slides.value_or(joint.slides());
  if (slides ? !joint.slides() : !joint.turns()) {
    throw Error("The joint {} is {}, and cannot {}. Change its kind if that is wrong.", between,
                mechanism::name_of(joint.kind), slides ? "slide" : "turn");
  }
  const Vec3 sense = tree.world_from(name.base).linear * name.sense;
  const double along = name.sense.isZero(0) ? 1 : sense.normalized().dot(joint.axis.direction);
  if (std::abs(along) < least_sense_cosine) {
    throw Error("The axis of the joint {} is {}, so {} gives it no sense.", between,
                format_direction(joint.axis.direction), format_direction(sense.normalized()));
  }
  const bool is_reversed = link_of(tree, name.node) == joint.a;
  return {*index, slides, (along < 0) == is_reversed ? 1.0 : -1.0};
}

JointName Mechanism::name_of(const assembly::Tree& tree, const JointValue& value) const {
  const Joint& joint = joints[value.joint];
  return {joint.part_b, joint.part_a,
          tree.world_from(joint.part_a).linear.transpose() * (value.sign * joint.axis.direction),
          joint.kind == JointKind::cylindrical ? std::optional(value.slides) : std::nullopt};
}

}  // namespace maquette::mechanism
