#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_reorder(const Arguments& arguments, const Context& context) {
  return edit_project(arguments, context, [&](Edit& edit) {
    const assembly::Tree& tree = edit.tree();
    const assembly::Occurrence node = node_in(edit, arguments);
    const auto siblings =
        static_cast<int>(tree.children(tree.use_of(tree.parent_of(node)).part).size());
    return reorder(edit, node, arguments.count("--to", 1, std::max(siblings, 1)) - 1);
  });
}

}  // namespace

Command reorder_command() {
  return {"reorder",
          "Give a node another place in its assembly's sequence",
          "maquette reorder pump.maq /pump/guard --to 1",
          {project_parameter,
           path_parameter,
           {"--to", "N", "Its place among its siblings, from 1", true},
           only_here_parameter},
          run_reorder};
}

}  // namespace maquette::commands
