// The assembly sequence as a list, and the controls that play it.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

void draw_sequence(Session& session, EditForm& form);

/// Whether the selected node has a sibling that many places on, and the edit that puts it there.
bool can_reorder(const ViewState& view_state, int by);
void reorder(Session& session, EditForm& form, int by);

}  // namespace maquette::ui
