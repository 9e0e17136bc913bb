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
  lists,
  problem_list,
  bottom,
  welcome,
  compare_bar,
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
  view_row,
  mark_row,
  joint_row,
  change_row,
  step_row,
  saved_motion,  ///< A study or a pose, told apart by its name.
  file_row,      ///< Told apart by its name.
  place_row,     ///< Told apart by its name.
  manual_page,   ///< Told apart by its file's name.
  choice,        ///< A row in the list that has dropped down.

  // The process graph, and its nodes by their names.
  graph,
  graph_node,
  fold_mark,

  // Fields and buttons.
  action,  ///< Told apart by the number of its `ActionId`.
  tab,     ///< Told apart by the number of its `Tab`.
  hint,    ///< The words that say why a key has done nothing.
  message_badge,
  locator,
  example_review,
  delete_mark,
  attach,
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
  drive_to,
  prove_motion,
  play_motion,
  gap_plot,
  lock_joint,
  team_status,
  keep_side,
  arrival_row,
  follow_person,
  change_joint,
  couple_joint,
  compare_mode,
  compare_slider,
  cause_link,
  save_study,
  save_pose,
  apply_pose,
  show_in_motion,
  strategy,
  sweep,
  size_list,
  add_size,
  size_cell,  ///< Told apart by "ROW,COLUMN".
  column_role,
};

}  // namespace maquette::ui
