// What stands at the place of an old part in the new revision, and how an assembly has moved.
#pragma once

#include "modeler/check/compare/likeness.hpp"
#include "modeler/check/compare/revision_tree.hpp"

namespace maquette::compare {

/// A motion takes the old revision's world to the new one's. All arguments must outlive the object.
class Places {
 public:
  using Filter = std::function<bool(Occurrence)>;

  Places(const RevisionTree& before, const RevisionTree& after, Likeness& likeness);

  /// The pose of a new node in the frame of an old one that has gone along with a motion.
  Pose old_from_new(Occurrence old_node, Occurrence new_node, const Pose& motion) const {
    return (motion * before_.world_from(old_node)).inverse() * after_.world_from(new_node);
  }

  /// Whether two single parts fill the same space. Two with no geometry need the same origin.
  bool is_in_place(Occurrence old_part, Occurrence new_part, const Pose& motion);

  /// A new part that passes the filter and fills the space of the old one, or `no_occurrence`.
  Occurrence find(Occurrence old_part, const Pose& motion, const Filter& filter);

  /// The new parts whose centroids are within `reach` of a point, until `visit` returns false.
  void visit_near(const Vec3& point, double reach, const Filter& visit) const;

  /// The motion that an assembly has made as a whole. `expected` is that of what holds it. The
  /// answer for the whole product is the change of its origin.
  Pose motion_of(Occurrence old_node, Occurrence new_node, const Pose& expected, bool is_whole);

 private:
  Occurrences witnesses_in(Occurrence old_node, std::size_t most) const;
  std::vector<Pose> motions_of_parts(const Occurrences& witnesses, Occurrence new_node,
                                     const Pose& expected);

  const RevisionTree& before_;
  const RevisionTree& after_;
  Likeness& likeness_;
  Occurrences leaves_;
  std::vector<mesh::Node> nodes_;  ///< Over the centroids of the new revision's `leaves_`.
};

}  // namespace maquette::compare
