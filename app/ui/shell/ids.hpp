// The typed ids by which the window's parts refer to each other. None is found by its label.
#pragma once

#include <cstdint>

// One line for each mouse tool. Its file defines `NAME_tool_kind`. Of the editors that are open,
// the first in this list has the mouse.
#define MAQUETTE_TOOLS(TOOL) \
  TOOL(select)               \
  TOOL(measure)              \
  TOOL(note)                 \
  TOOL(raise)                \
  TOOL(move)                 \
  TOOL(sketch_face)          \
  TOOL(sketch)               \
  TOOL(part)                 \
  TOOL(layout)

namespace maquette::ui {

#define MAQUETTE_ENUMERATOR(name) name,
enum class ToolId : std::uint8_t { MAQUETTE_TOOLS(MAQUETTE_ENUMERATOR) };
#undef MAQUETTE_ENUMERATOR

/// The actions that something besides their menu offers.
enum class ActionId : std::uint8_t {
  none,
  open,
  new_project,
  report,
  quit,
  fit_all,
  section,
  explode,
  move,
  measure,
  note,
  edit_part,
  search
};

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
  settings
};

enum class Tab : std::uint8_t {
  properties,
  move,
  measure,
  display,  // The tabs up to here are on the right.
  problems,
  findings,
  matrix,
  screws,
  fits,
  rules,
  views,
  changes,
  sequence,
  parameters,
  process,
  plan,
  graph,
  machining,
  history,
  console,
  messages,
};

}  // namespace maquette::ui
