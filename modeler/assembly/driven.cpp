#include "modeler/assembly/driven.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/limits.hpp"

namespace maquette::assembly {
namespace {

const Part& part_of(const Bom& bom, PartId id) {
  return *std::ranges::find(bom.parts, id, &Part::id);
}

Pose driven_pose(const Bom& bom, const Relation& relation, const Parameters& parameters) {
  const Part& parent = part_of(bom, relation.parent.value_or(relation.child));
  const Part& child = part_of(bom, relation.child);
  Pose seen = parent.datum.inverse() * relation.parent_from_child * child.datum;
  const auto value_of = [&](std::size_t index) -> std::optional<double> {
    const auto found = relation.driven.find(std::string(position_keys.at(index)));
    return found == relation.driven.end()
               ? std::nullopt
               : std::optional(parameters.value_of(parent.id, found->second));
  };

  Pose turn;
  bool turns = false;
  for (int axis = 0; axis < 3; ++axis) {
    seen.origin[axis] = value_of(axis).value_or(seen.origin[axis]);
    turns = turns || value_of(3 + axis);
    turn = rotation(Vec3::Unit(axis), value_of(3 + axis).value_or(0)) * turn;
  }
  if (turns && seen.linear.determinant() < 0) {
    throw Error("This use of '{}' is mirrored, so its angles cannot be driven.", child.name);
  }
  if (!limit::is_in_reach(seen.origin)) {
    throw Error("'{}' would be more than 1,000 km away.", child.name);
  }
  seen.linear = turns ? turn.linear : seen.linear;
  return tidied(parent.datum * seen * child.datum.inverse());
}

}  // namespace

void follow_positions(Bom& bom, const Parameters& parameters) {
  for (Relation& relation : bom.relations) {
    if (relation.driven.empty()) {
      continue;
    }
    if (const Pose pose = driven_pose(bom, relation, parameters);
        !is_same_place(pose, relation.parent_from_child)) {
      if (relation.fixed) {
        throw Error("'{}' would move, but it is fixed. Free it first (`fix --free`).",
                    part_of(bom, relation.child).name);
      }
      relation.parent_from_child = pose;
    }
  }
}

void require_driven_positions(const Bom& bom, const Parameters& parameters) {
  for (const Relation& relation : bom.relations) {
    if (!relation.driven.empty() &&
        !is_same_place(driven_pose(bom, relation, parameters), relation.parent_from_child)) {
      throw Error(
          "The position of '{}' follows an expression. Change its parameters, or release it with "
          "`position --free`.",
          part_of(bom, relation.child).name);
    }
  }
}

}  // namespace maquette::assembly
