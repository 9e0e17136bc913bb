// The ids by which a window test finds a widget.
#pragma once

#include <cstdint>

namespace maquette::ui {

enum class Widget : std::uint8_t {
  // Panels.
  view,
  tree,
  features,
  side,
  bottom,
  welcome,
  family_choices,
  family_sheet,
  family_solid,
  family_sizes,

  // Rows of lists, by their places.
  tree_row,
  problem_row,
  finding_row,
  screw_row,
  tool_row,
  attached_row,
  proposal_row,
  feature_row,
  scheme_row,
  variable_row,
  choice,  ///< A row in the list that has dropped down.

  // The process graph, and its nodes by their names.
  graph,
  graph_node,
  fold_mark,

  // Fields and buttons.
  feature_field,    ///< Told apart by its key.
  children_button,  ///< Told apart by its word in the `feature` command.
  pick_again,
  correct_part,
  with_attached,
  with_holes,
  let_holes_follow,
  make_subassembly,
  place_handle,
  move_mode,
  align,
  mount,
  find_way_out,
  play_way_out,
  strategy,
  sweep,
  size_list,
  add_size,
  size_cell,  ///< Told apart by "ROW,COLUMN".
  column_role,
};

}  // namespace maquette::ui
