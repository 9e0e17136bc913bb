// Offsets faces by the volumes that they sweep, which may change which faces meet.
#pragma once

#include "modeler/design/direct/adjacency.hpp"
#include "modeler/design/direct/editing.hpp"

#include <map>

namespace maquette::direct {

/// Offsets the faces of each mark in turn. With `straight`, their neighbours are not extended. A
/// pocket or a boss that a flat face overtakes vanishes. Throws `Error`.
Edited swept(const Adjacency& solid, const std::map<std::string, double>& distances, bool straight,
             const std::string& prefix);

}  // namespace maquette::direct
