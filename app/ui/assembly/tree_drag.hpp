// Dragging nodes in the tree: onto an assembly to put them into it, or between two rows.
#pragma once

#include "app/ui/viewport/view_state.hpp"

namespace maquette::ui {

struct TreeDrop {
  Occurrences nodes;
  Occurrence parent;
  std::optional<Occurrence> next;  ///< The child before which the nodes go.
};

/// Lets a row be dragged and dropped on. Call just after its `begin_row`. `indent` is where its
/// content starts on the screen.
std::optional<TreeDrop> drag_row(ViewState& view_state, Occurrence row, bool is_open, float indent);

}  // namespace maquette::ui
