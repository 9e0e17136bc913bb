// What the window offers while nothing is open.
#pragma once

#include "app/ui/shell/session.hpp"

namespace maquette::ui {

/// Returns the action that a button stands for, if one was clicked.
std::optional<ActionId> draw_welcome(Session& session);

}  // namespace maquette::ui
