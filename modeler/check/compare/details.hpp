// What has changed in one part, as holes, faces and rounds. docs/compare.md explains the method.
#pragma once

#include "modeler/base/progress.hpp"
#include "modeler/geometry/mesh/model.hpp"

namespace maquette::compare {

/// One thing that has happened to one or more like features. All is in the new part's frame.
struct Detail {
  enum class Thing : std::uint8_t {
    hole,
    boss,
    slot,
    pocket,
    rib,
    round,
    chamfer,
    end_face,
    face,
    surface  ///< That of a mesh, or one in which no face can be named.
  };
  enum class Action : std::uint8_t {
    added,
    removed,
    moved,     ///< By `shift`.
    resized,   ///< From `size` to `amount`, and perhaps moved by `shift`.
    offset,    ///< By `amount` along its normal, which is the direction of `shift`.
    deepened,  ///< By `amount`.
    changed    ///< In a way that has no words. `amount` is the greatest deviation.
  };

  Thing thing;
  Action action;
  double size = 0;  ///< A diameter, a width, a radius or a chamfer's leg; or 0.
  double amount = 0;
  Vec3 shift = Vec3::Zero();
  std::size_t count = 1;
  Vec3 point = Vec3::Zero();    ///< On or in the first of them.
  std::vector<Box> boxes = {};  ///< Each holds one of them, both as it was and as it is.
};

/// The details of two parts that differ, the largest kinds of thing first. There is at least one.
/// Throws `Cancelled`.
std::vector<Detail> details_of(const mesh::Model& before, const mesh::Model& after,
                               const Pose& new_from_old, double tolerance,
                               const Progress& progress);

}  // namespace maquette::compare
