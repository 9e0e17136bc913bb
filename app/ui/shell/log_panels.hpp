// The panels that only list what has happened.
#pragma once

#include "app/ui/shell/session.hpp"

namespace maquette::ui {

/// The project's edits, newest first.
/// Returns the step with whose result the present product is to be compared, if one was clicked.
std::optional<std::int64_t> draw_history(Session& session);

/// Shows the first error from index `seen` on in a dialog. Closing that moves `seen` past it.
void draw_error(const Session& session, std::size_t& seen);

/// Notices and errors, newest first.
void draw_messages(const Session& session);

/// The last message, or the progress of the running task with its Cancel button, in `room`
/// pixels.
void draw_status(Session& session, float room);

}  // namespace maquette::ui
