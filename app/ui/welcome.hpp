// What the window offers while nothing is open.
#pragma once

#include "app/ui/session.hpp"

namespace maquette::ui {

/// Returns whether the file dialog is wanted.
bool draw_welcome(Session& session);

}  // namespace maquette::ui
