#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_duplicate(const Arguments& arguments, const Context& context) {
  const Vec3 by = arguments.has("--by") ? arguments.point("--by") : Vec3::Zero();
  return edit_project(arguments, context,
                      [&](Edit& edit) { return duplicate(edit, node_in(edit, arguments), by); });
}

}  // namespace

Command duplicate_command() {
  return {"duplicate",
          "Add one more use of a node beside it",
          "maquette duplicate pump.maq /pump/guard --by 0,200,0",
          {project_parameter,
           path_parameter,
           {"--by", "X,Y,Z", "How far from the first, along the world axes (0,0,0)"},
           only_here_parameter},
          run_duplicate};
}

}  // namespace maquette::commands
