// Offsets whole solids, hollows them out, and slopes their walls. These functions run the kernel in
// the calling process. All throw an `Error` with no capital and no full stop.
#pragma once

#include "modeler/kernel/named_solid.hpp"

#include <set>

namespace maquette::direct {

/// One solid with each face, but those `held`, moved out of the material. Corners stay sharp.
/// Rounds and holes that would shrink to nothing are taken away first.
kernel::NamedSolid offset_solid(const kernel::NamedSolid& solid, double distance,
                                const std::set<int>& held = {});

/// The space inside a wall of this thickness, which reaches the `open` faces. Each of its faces is
/// named after the body's face over it, with `prefix`.
std::vector<kernel::NamedSolid> cavities_of(const kernel::NamedSolid& body,
                                            const std::vector<int>& open, double thickness,
                                            const std::string& prefix);

/// Slopes flat faces and cylinders so that they lean inwards along the Z of `plane`. Each keeps its
/// line in that plane, and its name. Rounds go along.
kernel::NamedSolid drafted(const kernel::NamedSolid& body, const std::vector<int>& faces,
                           const Pose& plane, double degrees);

}  // namespace maquette::direct
