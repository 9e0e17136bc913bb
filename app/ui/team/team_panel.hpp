// Who is there, who has claimed what, and what needs the user's choice.
#pragma once

#include "app/ui/shell/session.hpp"

namespace maquette::ui {

void draw_team(Session& session);

/// "Live, with Ana", or "Offline, 3 edits to send". It is empty for a project that is not shared.
std::string team_status_of(Session& session);

}  // namespace maquette::ui
