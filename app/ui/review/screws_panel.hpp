// The list of screwed joints, and what the properties show of a standard part.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

/// Returns whether the list is wanted as a file.
bool draw_screws(Session& session);

/// What the node is, with a way to correct that.
void draw_identity(Session& session, EditForm& form, Occurrence node,
                   const fasteners::Identity& identity);

/// A screw's joint, and the tools for a screw or a nut. The chosen tool's envelope is drawn in the
/// view.
void draw_fastening(Session& session, Occurrence node, const fasteners::Identity& identity);

}  // namespace maquette::ui
