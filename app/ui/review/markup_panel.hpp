// The list of the project's markup.
#pragma once

#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

void draw_markup(Session& session, Prompt& prompt);

}  // namespace maquette::ui
