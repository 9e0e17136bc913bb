// What the measuring tool has picked, and what that comes to.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

void draw_measure(Session& session, EditForm& form);

/// A reading's figure: "12.5 mm", "30°".
std::string figure_of(const measure::Reading& reading, LengthUnit unit);

}  // namespace maquette::ui
