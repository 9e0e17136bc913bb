// Edits faces one by one, with the rounds and chamfers around them. Each function tries surgery
// first, and then ways that can change which faces meet. All throw `Error`.
#pragma once

#include "modeler/design/direct/blends/following.hpp"
#include "modeler/design/direct/editing.hpp"

namespace maquette::direct {

/// Moves each face out of the material by its own distance. A flat face, a cylinder, a cone, a
/// sphere and a torus stay what they are.
Edited pull_faces(const Adjacency& solid, const std::map<int, double>& distances,
                  const Manner& manner, const std::string& prefix);

/// Moves faces as one rigid set, and extends or trims their neighbours.
Edited move_faces(const Adjacency& solid, const Faces& faces, const Pose& motion,
                  const Manner& manner, const std::string& prefix);

/// Gives rounds a radius, or chamfers a width.
Edited resize_blends(Blends& blends, const Faces& faces, double size, const Manner& manner,
                     const std::string& prefix);

/// Takes faces away, and extends their neighbours until they meet.
Edited remove_faces(Blends& blends, const Faces& faces);

/// Returns the result of the first way that has one, or throws the `Error` of the way `telling`.
Edited first_of(const std::vector<std::function<Edited()>>& ways, std::size_t telling = 0);

}  // namespace maquette::direct
