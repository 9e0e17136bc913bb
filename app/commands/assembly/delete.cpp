#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_delete(const Arguments& arguments, const Context& context) {
  return edit_project(arguments, context,
                      [&](Edit& edit) { return delete_nodes(edit, nodes_in(edit, arguments)); });
}

}  // namespace

Command delete_command() {
  return {"delete",
          "Delete nodes, with all under them",
          "maquette delete pump.maq /pump/guard",
          {project_parameter,
           {"PARTS", "", "Paths, name* or attribute=value", true, -1},
           only_here_parameter},
          run_delete};
}

}  // namespace maquette::commands
