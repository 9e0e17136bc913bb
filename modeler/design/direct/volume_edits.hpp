// Edits a hole, a pocket, a slot or a boss as a volume, by Woo and Kang's selective volume
// decomposition. That works even where the edit changes which faces meet. All throw `Error`.
#pragma once

#include "modeler/design/direct/adjacency.hpp"
#include "modeler/design/direct/editing.hpp"

#include <map>

namespace maquette::direct {

/// A move, a copy, a scaling, a taper, a diameter, an offset or a deletion.
Edited edit_by_volumes(const Adjacency& solid, const Selection& selection,
                       const Operation& operation, const std::string& prefix);

/// Moves the feature of each face by its own motion.
Edited move_each(const Adjacency& solid, const std::map<int, Pose>& motions,
                 const std::string& prefix);

/// Adds or cuts the straight prism on each flat face, whatever its neighbours are.
Edited extrude_faces(const Adjacency& solid, const Faces& flats, double distance,
                     const std::string& prefix);

/// The solid as it is, with `prefix` before the names of some faces.
kernel::NamedSolid with_prefix(const kernel::NamedSolid& solid, const Faces& faces,
                               const std::string& prefix);

/// Gives some faces one more name. A name that starts with # is a mark, which `unmarked` takes off.
kernel::NamedSolid marked(const kernel::NamedSolid& solid, const Faces& faces,
                          const std::string& mark);
kernel::NamedSolid unmarked(const kernel::NamedSolid& solid);

}  // namespace maquette::direct
