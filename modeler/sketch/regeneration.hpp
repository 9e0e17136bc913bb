// Keeps the parts that are made from sketches up to date. Solving comes first, and needs no kernel.
//
// A new value that a sound sketch cannot follow is refused with an `Error`, which may leave the BOM
// half changed. Any other edit is kept: if constraints then conflict or the outline is open, the
// part has its last good shape and a `problem` that says so.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/assembly/parameters.hpp"
#include "modeler/sketch/actions.hpp"
#include "modeler/sketch/wording.hpp"

namespace maquette::sketch {

/// An empty sketch on the plane through `point`, with its x axis level when `up` is up.
Sketch sketch_on(const Vec3& normal, const Vec3& point, const Vec3& up);

/// Gives the part this sketch, solved.
void give_sketch(assembly::Part& part, Sketch sketch);

/// Replays the sketches whose values have changed, and returns their parts.
std::set<PartId> follow_parameters(assembly::Bom& bom, const Patience& patience);

struct Outcome {
  Done done;
  std::set<PartId> changed;
};

/// Carries out actions on a part's sketch. A value written `NAME = VALUE` makes or sets a
/// parameter, which then drives it.
Outcome edit_sketch(assembly::Bom& bom, PartId id, std::span<const std::string> words,
                    const Patience& patience);

/// Extrudes those of the parts that have no problem, and adds their models to `models`.
void rebuild_shapes(assembly::Bom& bom, const std::set<PartId>& parts, assembly::Draft& models,
                    kernel::Workers& workers, Progress& progress);

/// A part's sketch with all that is known about it.
struct Study {
  Study(const assembly::Part& of, const Patience& patience);

  /// The parameters must outlive it.
  Wording wording(const assembly::Parameters& parameters) const;

  PartId part;
  Sketch sketch;
  Solution solution;
  Freedom freedom;

  /// The constraints that conflict, with their entities; or else those that are redundant.
  std::set<Id> troubled;
};

}  // namespace maquette::sketch
