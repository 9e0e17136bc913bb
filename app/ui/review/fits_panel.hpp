// The list of shafts in holes, and what the properties say of holes and joints.
#pragma once

#include "app/ui/shell/session.hpp"

namespace maquette::ui {

/// Returns whether the list is wanted as a file.
bool draw_fits(Session& session);

/// Draws the joints of one part, or between two nodes.
void draw_joints(Session& session, const Occurrences& nodes);

}  // namespace maquette::ui
