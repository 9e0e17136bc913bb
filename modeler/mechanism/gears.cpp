// Gears that mesh, by their recognised teeth.
#include "modeler/mechanism/finding.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// The tip circles of two standard gears overlap by twice the module. They still mesh a little
// further apart or nearer.
constexpr double least_working_depth = 0.5;
constexpr double most_working_depth = 2.3;

constexpr double parallel_gears = 0.01;  // A sine.
constexpr double centred_gear = 0.5;     // Millimetres off its joint's axis.

Axis axis_of_gear(const fitup::Surroundings& around, Occurrence gear) {
  return transformed(around.tree().world_from(gear), around.catalogue().at(gear).axis);
}

// The joints about which a gear turns, with the sense in which it does so along `sense`.
std::vector<JointValue> turns_of(const Mechanism& mechanism, std::uint32_t link, const Axis& axis,
                                 const Vec3& sense) {
  std::vector<JointValue> turns;
  for (std::size_t index = 0; index < mechanism.joints.size(); ++index) {
    const Joint& joint = mechanism.joints[index];
    if ((joint.a == link || joint.b == link) &&
        (joint.kind == JointKind::revolute || joint.kind == JointKind::cylindrical) &&
        joint.axis.direction.cross(axis.direction).norm() < parallel_gears &&
        joint.axis.radius_of(axis.origin) < centred_gear) {
      turns.push_back(
          {index, false, (joint.axis.direction.dot(sense) > 0) == (joint.b == link) ? 1.0 : -1.0});
    }
  }
  return turns;
}

}  // namespace

bool are_in_mesh(const fitup::Surroundings& around, Occurrence one, Occurrence other) {
  const fasteners::Identity& first = around.catalogue().at(one);
  const fasteners::Identity& second = around.catalogue().at(other);
  if (first.kind != fasteners::PartKind::gear || second.kind != first.kind) {
    return false;
  }
  const Axis a = axis_of_gear(around, one);
  const Axis b = axis_of_gear(around, other);
  const double depth = (first.outside + second.outside) / 2 - a.radius_of(b.origin);
  const auto [from, to] =
      std::minmax({a.height_of(b.at(second.span.from)), a.height_of(b.at(second.span.to))});
  return a.direction.cross(b.direction).norm() < parallel_gears &&
         depth > least_working_depth * first.module && depth < most_working_depth * first.module &&
         from < first.span.to && to > first.span.from;
}

std::vector<Coupling> gear_proposals(const Mechanism& mechanism,
                                     const fitup::Surroundings& around) {
  std::vector<std::pair<Occurrence, std::uint32_t>> gears;
  std::ranges::copy_if(mechanism.links_of_parts, std::back_inserter(gears), [&](const auto& part) {
    return around.catalogue().at(part.first).kind == fasteners::PartKind::gear;
  });

  std::vector<Coupling> proposals;
  const auto propose = [&](const Coupling& coupling) {
    const auto is_the_same = [&](const Coupling& other) {
      return std::minmax({other.first.joint, other.second.joint}) ==
             std::minmax({coupling.first.joint, coupling.second.joint});
    };
    if (std::ranges::none_of(mechanism.couplings, is_the_same) &&
        std::ranges::none_of(proposals, is_the_same)) {
      proposals.push_back(coupling);
    }
  };
  const auto carrier_of = [&](const JointValue& turn, std::uint32_t link) {
    const Joint& joint = mechanism.joints[turn.joint];
    return joint.a == link ? joint.b : joint.a;
  };
  for (const auto& [one, link] : gears) {
    for (const auto& [other, other_link] : gears) {
      if (one >= other || link == other_link || !are_in_mesh(around, one, other)) {
        continue;
      }
      const Axis axis = axis_of_gear(around, one);
      const double ratio = -static_cast<double>(around.catalogue().at(one).teeth) /
                           around.catalogue().at(other).teeth;
      for (const JointValue& first : turns_of(mechanism, link, axis, axis.direction)) {
        for (const JointValue& second :
             turns_of(mechanism, other_link, axis_of_gear(around, other), axis.direction)) {
          if (carrier_of(first, link) == carrier_of(second, other_link)) {
            propose({CouplingKind::gears,
                     {first.joint},
                     {second.joint},
                     ratio * first.sign * second.sign});
          }
        }
      }
    }
  }
  return proposals;
}

}  // namespace maquette::mechanism
