#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_group(const Arguments& arguments, const Context& context) {
  const std::string name = name_from(arguments, "--name");
  return edit_project(arguments, context, [&](Edit& edit) {
    assembly::Occurrences nodes = nodes_in(edit, arguments);
    if (arguments.has("--with-attached")) {
      motion::HoldGraph graph = hold_graph_of(edit);
      nodes = with_attached(graph, nodes);
    }
    return group(edit, nodes, name);
  });
}

}  // namespace

Command group_command() {
  return {"group",
          "Make a new subassembly of nodes, without moving them in the world",
          "maquette group pump.maq /pump/guard --with-attached --name \"guard set\"",
          {project_parameter,
           {"PARTS", "", "Paths, name* or attribute=value", true, -1},
           {"--name", "NAME", "The subassembly's name", true},
           with_attached_parameter,
           only_here_parameter},
          run_group};
}

}  // namespace maquette::commands
