// The patches in which a revision of a part differs from the other, while they are being explained.
#pragma once

#include "modeler/check/compare/details.hpp"
#include "modeler/check/compare/patches.hpp"
#include "modeler/check/compare/sampling.hpp"

namespace maquette::compare {

using Indices = std::vector<std::size_t>;

/// Directions count as the same, or as opposed, within about a degree.
inline constexpr double aligned_cosine = 0.9998;

/// One revision's patches, and which of them have changed in a way that is not explained yet.
struct Changed {
  const mesh::Model& model;
  Pose own_from_common;
  std::vector<Patch> patches;
  std::vector<bool> is_open = {};

  double depth_of(const Vec3& point) const { return depth_in(model, own_from_common * point); }
  double distance_of(const Vec3& point) const {
    return distance_to(model, own_from_common * point);
  }

  Indices open(const std::function<bool(const Patch&)>& wanted) const {
    Indices found;
    for (std::size_t at = 0; at < patches.size(); ++at) {
      if (is_open[at] && wanted(patches[at])) {
        found.push_back(at);
      }
    }
    return found;
  }

  /// Closes a patch, and from there on the open neighbours that `joins` accepts. Returns them all.
  Indices close_from(std::size_t first, const std::function<bool(std::size_t)>& joins) {
    Indices group{first};
    is_open[first] = false;
    for (std::size_t at = 0; at < group.size(); ++at) {
      for (const std::size_t next : patches[group[at]].neighbours) {
        if (is_open[next] && joins(next)) {
          is_open[next] = false;
          group.push_back(next);
        }
      }
    }
    return group;
  }

  Box box_of(const Indices& group) const {
    Box box;
    for (const std::size_t at : group) {
      box.extend(patches[at].box);
    }
    return box;
  }
};

inline Detail::Thing thing_of(const Patch& patch) {
  using Thing = Detail::Thing;
  constexpr std::array things{Thing::hole,    Thing::boss, Thing::slot, Thing::round,
                              Thing::chamfer, Thing::face, Thing::face};
  return things.at(static_cast<std::size_t>(patch.form));
}

/// The two ends of a slot that has moved by its length are on one cylinder, but face each other.
inline bool face_alike(const Patch& one, const Patch& other) {
  return one.form != Patch::Form::slot_end || other.form != Patch::Form::slot_end ||
         one.mean_normal.dot(other.mean_normal) > 0;
}

}  // namespace maquette::compare
