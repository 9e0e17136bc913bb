// The material that a part has gained and lost between two revisions.
#pragma once

#include "modeler/check/compare/details.hpp"
#include "modeler/geometry/mesh/facets.hpp"

namespace maquette::compare {

/// How one part differs from its old self. All is in the new part's frame.
struct Reshaping {
  std::shared_ptr<const mesh::Model> before;
  std::shared_ptr<const mesh::Model> after;
  Pose new_from_old;
  std::vector<Detail> details;
  std::vector<Box> regions;  ///< They hold all the differences, and do not overlap.

  /// In mm³, to a few parts in a thousand. Nothing unless both parts are closed.
  std::optional<double> added;
  std::optional<double> removed;
};

/// The two must differ. Throws `Cancelled`.
Reshaping reshaping_of(std::shared_ptr<const mesh::Model> before,
                       std::shared_ptr<const mesh::Model> after, const Pose& new_from_old,
                       double tolerance, const Progress& progress);

/// The surfaces around the added material and around the removed, to be looked at. Throws
/// `Cancelled`.
std::array<mesh::Facets, 2> skins_of(const Reshaping& reshaping, double tolerance,
                                     const Progress& progress);

}  // namespace maquette::compare
