// The volumes that make room in a part for a neighbour. These functions run the kernel in the
// calling process. All throw an `Error` with no capital and no full stop.
#pragma once

#include "modeler/kernel/named_solid.hpp"

namespace maquette::direct {

/// The neighbour's solids, each larger by `gap` wherever it is near the body.
std::vector<kernel::NamedSolid> envelope_of(const kernel::NamedSolid& neighbour,
                                            const kernel::NamedSolid& body, double gap);

struct Pocket {
  kernel::NamedSolid solid;
  Vec3 down;
  Vec3 across;
};

struct PocketRequest {
  double gap = 0;
  double corner = 0;            ///< The radius of its corners.
  std::optional<Vec3> up = {};  ///< Where it opens. Without one, it opens where it takes the least.
  Mat3 neighbour_axes = Mat3::Identity();
  std::string prefix = {};
};

/// The least round or rectangular pocket that takes all of the body within the gap of the
/// neighbour. Nothing if there is no such material.
std::optional<Pocket> pocket_for(const kernel::NamedSolid& body,
                                 const kernel::NamedSolid& neighbour, const PocketRequest& request);

/// Where the walls are that a line passes through, each as two distances along it from `origin`.
std::vector<std::array<double, 2>> walls_along(const kernel::NamedSolid& body, const Vec3& origin,
                                               const Vec3& way, double radius);

}  // namespace maquette::direct
