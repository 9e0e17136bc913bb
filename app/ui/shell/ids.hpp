// The typed ids by which the window's parts refer to each other. None is found by its label.
#pragma once

#include <cstdint>

// One line for each mouse tool. Its file defines `NAME_tool_kind`. Of the editors that are open,
// the first in this list has the mouse.
#define MAQUETTE_TOOLS(TOOL) \
  TOOL(select)               \
  TOOL(measure)              \
  TOOL(note)                 \
  TOOL(text)                 \
  TOOL(arrow)                \
  TOOL(cloud)                \
  TOOL(raise)                \
  TOOL(move)                 \
  TOOL(motion)               \
  TOOL(sketch_face)          \
  TOOL(sketch)               \
  TOOL(part)                 \
  TOOL(layout)

namespace maquette::ui {

#define MAQUETTE_ENUMERATOR(name) name,
enum class ToolId : std::uint8_t { MAQUETTE_TOOLS(MAQUETTE_ENUMERATOR) };
#undef MAQUETTE_ENUMERATOR

/// The actions that action_guide.cpp describes, or that something besides their menu offers.
enum class ActionId : std::uint8_t {
  none,
  open,
  new_project,
  report,
  quit,
  undo,
  redo,
  fit_all,
  fit_selection,
  zoom_in,
  zoom_out,
  hide,
  isolate,
  show_all,
  section,
  explode,
  move,
  motion,
  measure,
  keep_dimension,
  note,
  text,
  arrow,
  cloud,
  raise,
  save_view,
  problems,
  findings,
  check,
  clearance,
  approve,
  write_note,
  resolve,
  mass,
  update_from_file,
  compare,
  own_changes,
  swap_sides,
  apply_update,
  close_comparison,
  changes,
  review_workspace,
  part_workspace,
  design_workspace,
  edit_part,
  sketch,
  parameters,
  machining,
  edit_layout,
  new_component,
  new_connector,
  new_function,
  verify,
  left_panel,
  right_panel,
  tables,
  messages,
  team,
  present,
  search,
  manual,
  keys
};

/// Each workspace shows only its own menus, tools and panels.
enum class Workspace : std::uint8_t { review, part, design };

enum class Menu : std::uint8_t {
  file,
  edit,
  view,
  parts,
  assembly,
  sketch,
  model,
  design,
  review,
  tools,
  settings,
  help
};

enum class Tab : std::uint8_t {
  properties,
  mechanism,
  move,
  measure,
  display,
  problems,
  views,
  markup,
  findings,
  screws,
  fits,
  matrix,
  rules,
  changes,
  study,
  sequence,
  process,
  parameters,
  plan,
  graph,
  machining,
  team,
  history,
  console,
  messages
};

}  // namespace maquette::ui
