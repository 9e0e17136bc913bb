// Which node of the new revision is which of the old one. docs/compare.md explains the method.
#pragma once

#include "modeler/base/progress.hpp"
#include "modeler/check/compare/places.hpp"

namespace maquette::compare {

struct Pairing {
  /// The partner of each occurrence, or `no_occurrence`. Single parts pair only with single parts.
  Occurrences later_of;
  Occurrences earlier_of;

  /// The new world from the old one.
  Pose origin;

  /// The motion of each old assembly that has moved as a whole, with those of all that hold it.
  std::map<Occurrence, Pose> motions;

  /// For each old part, whether its partner fills the space that it would have come to.
  std::vector<bool> is_in_place;

  /// The motion that an old node has from the assemblies that hold it.
  const Pose& motion_around(const RevisionTree& before, Occurrence node) const;
};

/// Throws `Cancelled`.
Pairing pairing_of(const RevisionTree& before, const RevisionTree& after, Likeness& likeness,
                   const Progress& progress);

}  // namespace maquette::compare
