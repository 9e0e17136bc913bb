// The list of proposals under a finding or a problem.
#pragma once

#include "app/ui/shell/session.hpp"

namespace maquette::ui {

/// Looks for proposals that clear what is in focus, or puts them away.
void toggle_resolution(Session& session);

/// Carries out the proposal that is shown.
void apply_proposal(Session& session);

/// Call it only while the resolve tool has a resolution.
void draw_proposals(Session& session);

}  // namespace maquette::ui
