// What the measuring tool has picked, and what that comes to.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

void draw_measure(Session& session, EditForm& form);

/// Adds the measurement, which must have a figure, to the markup.
void keep_dimension(Session& session);

}  // namespace maquette::ui
