// Finds the curves of a skin's edges again, after its surfaces have changed.
#pragma once

#include "modeler/design/direct/surgery/skin.hpp"

namespace maquette::direct {

/// Brings the guide of each loose edge onto its two faces, and finds its track if it has one.
void trace_guides(Skin& skin);

/// Gives an edge that a split has made a guide between its corners. Returns whether its faces meet
/// there.
bool trace_new_edge(Skin& skin, int edge);

/// Gives each loose edge a curve between its corners. With `only_simplifies`, the curve is the old
/// one, or the line or circle that it is. Throws an `Error` if an edge would turn over.
void lay_curves(Skin& skin, bool only_simplifies);

}  // namespace maquette::direct
