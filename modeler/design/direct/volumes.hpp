// The volumes of a feature, after Woo and Kang (docs/direct.md, "The method"). A depression's
// volumes are those of its air, so depressions and protrusions are treated alike.
#pragma once

#include "modeler/design/direct/extension.hpp"
#include "modeler/design/direct/growth.hpp"

#include <map>

namespace maquette::direct {

/// Marks the faces at which a volume is merely cut off. Names that start with # are temporary.
inline constexpr const char* cap = "#cap";

/// Throws an `Error` if these faces and their neighbours would keep the kernel's Booleans, fillets
/// or defeaturing busy for minutes.
void require_work_for_the_kernel(const Adjacency& solid, const Faces& faces,
                                 std::size_t most_faces = 100);

/// The space that the feature takes up in the part, between its faces and its extended neighbours.
/// The caps also carry those neighbours' names. Throws `Error`.
kernel::NamedSolid net_volume(const Adjacency& solid, const Region& region);

/// The solid without the feature, if the feature's border is only whole inner loops of its
/// neighbours.
std::optional<kernel::NamedSolid> without_loops(const Adjacency& solid, const Region& region);

/// The space that the feature could take up anywhere: between its own faces, extended by `reach`.
/// The faces in `changes` get new surfaces. Throws `Error`.
kernel::NamedSolid feature_volume(const Adjacency& solid, const Region& region, double reach,
                                  const std::map<int, Reshape>& changes);

/// A net volume with its flat caps pushed out straight, for a rim that cannot be extended.
kernel::NamedSolid with_shafts(const kernel::NamedSolid& net, double reach);

/// The volume that faces of one surface sweep between their neighbours, on the way to a surface
/// that is `distance` out of the material. Throws `Error`.
kernel::NamedSolid swept_volume(const Adjacency& solid, const Faces& faces, const Reshape& reshape,
                                double distance);

}  // namespace maquette::direct
