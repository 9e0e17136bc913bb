#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_fix(const Arguments& arguments, const Context& context) {
  return edit_project(arguments, context, [&](Edit& edit) {
    return set_fixed(edit, nodes_in(edit, arguments), !arguments.has("--free"));
  });
}

}  // namespace

Command fix_command() {
  return {"fix",
          "Mark nodes as fixed, so that nothing moves them",
          "maquette fix pump.maq /pump/drive/motor",
          {project_parameter,
           {"PARTS", "", "Paths, name* or attribute=value", true, -1},
           {"--free", "", "Take the mark away"},
           only_here_parameter},
          run_fix};
}

}  // namespace maquette::commands
