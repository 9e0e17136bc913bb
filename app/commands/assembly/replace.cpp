#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_replace(const Arguments& arguments, const Context& context) {
  return edit_project(arguments, context, [&](Edit& edit) {
    const assembly::Occurrences nodes = nodes_in(edit, arguments);
    return replace(edit, nodes, node_in(edit, arguments, "--with"));
  });
}

}  // namespace

Command replace_command() {
  return {"replace",
          "Put another part or subassembly of the project in the place of nodes",
          "maquette replace jig.maq \"bolt M6*\" --with \"/jig/bolt M8\"",
          {project_parameter,
           {"PARTS", "", "Paths, name* or attribute=value", true, -1},
           {"--with", "PATH", "Any use of the part that takes their place, frame on frame", true},
           only_here_parameter},
          run_replace};
}

}  // namespace maquette::commands
