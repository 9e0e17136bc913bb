// A motion study: what its proof says, and the plot of its gap, which scrubs the motion.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

void draw_study(Session& session, Prompt& prompt, EditForm& form);

}  // namespace maquette::ui
