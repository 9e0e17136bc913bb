#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_reparent(const Arguments& arguments, const Context& context) {
  return edit_project(arguments, context, [&](Edit& edit) {
    const assembly::Occurrences nodes = nodes_in(edit, arguments);
    const assembly::Occurrence parent = node_in(edit, arguments, "--into");
    return reparent(edit, nodes, parent,
                    arguments.has("--before") ? std::optional(node_in(edit, arguments, "--before"))
                                              : std::nullopt);
  });
}

}  // namespace

Command reparent_command() {
  return {"reparent",
          "Put nodes into another assembly, without moving them in the world",
          "maquette reparent pump.maq /pump/guard --into /pump/drive",
          {project_parameter,
           {"PARTS", "", "Paths, name* or attribute=value", true, -1},
           {"--into", "PATH", "The assembly that is to hold them", true},
           {"--before", "PATH", "The child before which they come in the sequence (last)"},
           only_here_parameter},
          run_reparent};
}

}  // namespace maquette::commands
