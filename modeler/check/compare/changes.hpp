// What has changed between two revisions of a product. docs/compare.md explains the method.
#pragma once

#include "modeler/check/compare/material.hpp"
#include "modeler/check/compare/revision_tree.hpp"

namespace maquette::compare {

/// A change of one part or subassembly, with all the uses that have made the same change.
struct Change {
  enum class Kind : std::uint8_t { reshaped, moved, added, removed, renamed, regrouped, edited };

  /// One use. What has been added or removed has `no_occurrence` on one side.
  struct Use {
    Occurrence before = no_occurrence;
    Occurrence after = no_occurrence;
  };

  /// A number, a material or an attribute. It is empty on a side that has none.
  struct Value {
    std::string name;
    std::string before;
    std::string after;
  };

  Kind kind;
  std::vector<Use> uses;

  /// The move of the first use, in the world, beyond that of the assemblies that hold it: the way
  /// of its centroid, and its turn about that.
  Vec3 shift = Vec3::Zero();
  Mat3 turn = Mat3::Identity();
  Vec3 centroid = Vec3::Zero();  ///< Where it is now.

  std::shared_ptr<const Reshaping> reshaping = {};
  std::vector<Value> values = {};

  /// Whether it changes where there is material.
  bool is_of_geometry() const { return kind <= Kind::removed; }
  double degrees() const;
};

std::string_view name_of(Change::Kind kind);

struct Differences {
  /// The old product is in the unit and at the origin of the new one.
  std::shared_ptr<const assembly::Mockup> before;
  std::shared_ptr<const assembly::Mockup> after;
  double tolerance = 0;

  double unit_factor = 1;  ///< By which the old product's lengths were multiplied.
  Pose origin;             ///< By which it was then moved.
  bool has_another_origin = false;

  std::vector<Change> changes;  ///< By kind, and then in the order of the tree.
  Occurrences later_of;         ///< For each old occurrence, the new one or `no_occurrence`.
  Occurrences earlier_of;

  /// For each new part that has moved, by itself or with its holders: the way from its old place.
  std::map<Occurrence, Pose> motions;

  /// False if the two are no revisions of one product. There are then no changes.
  bool are_related = true;

  Pose motion_of(Occurrence part) const {
    const auto own = motions.find(part);
    return own == motions.end() ? Pose{} : own->second;
  }
};

struct Wanted {
  double tolerance;  ///< Smaller differences do not count.
  bool only_if_related = true;
  bool is_one_project = false;  ///< No exporter has had a hand in it, so no label is excused.
};

/// A move, an addition or a removal as one change for each place in an assembly, since a designer
/// makes each by itself. The uses of a repeated subassembly stay together, as do other changes.
std::vector<Change> by_places(const Differences& differences, const Change& change);

/// Throws `Cancelled`.
Differences differences_between(std::shared_ptr<const assembly::Mockup> before,
                                std::shared_ptr<const assembly::Mockup> after, const Wanted& wanted,
                                Progress& progress);

}  // namespace maquette::compare
