// Decides the doubtful joints by what the linkage needs in order to move.
#pragma once

#include "modeler/mechanism/reading.hpp"

namespace maquette::mechanism {

/// Axes that are parallel within this sine are meant to be, and are made so.
inline constexpr double evened_sine = 2e-3;

/// Joins the clusters of the joints that cannot move, and of the doubtful ones that no loop needs,
/// and returns whether it has joined any. If it has not, the readings are final: their axes are
/// evened out, the play of short pins is taken out, and the flat faces that guide are trusted.
/// Throws `Cancelled`.
bool prune(std::vector<Reading>& readings, Clusters& clusters, const Progress& progress);

}  // namespace maquette::mechanism
