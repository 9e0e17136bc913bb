// Finds the corners of a skin again, after its surfaces have changed.
#pragma once

#include "modeler/design/direct/surgery/skin.hpp"

namespace maquette::direct {

/// Puts each loose corner where its faces meet, at most `reach` from its guess. A corner of four or
/// more faces that no longer meet in one point is split, and an edge with no length left is taken
/// away. The guides must have been traced. Throws `Error`.
void place_corners(Skin& skin, double reach);

}  // namespace maquette::direct
