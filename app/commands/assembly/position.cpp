#include "app/commands/part/modelling.hpp"
#include "modeler/assembly/driven.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

#include <ostream>

namespace maquette::commands {
namespace {

ExitStatus run_position(const Arguments& arguments, const Context& context) {
  if (arguments.has("KEY=VALUE") || arguments.has("--free")) {
    return edit_project(arguments, context, [&](Edit& edit) {
      return drive_position(edit, node_in(edit, arguments), arguments.texts("KEY=VALUE"),
                            arguments.has("--free"));
    });
  }
  const assembly::Tree tree = tree_for(arguments, context);
  const assembly::Relation& relation =
      tree.relation(tree.use_of(tree.find(arguments.text("PATH"))));
  const assembly::Parameters parameters(tree.bom());
  for (const auto& [key, expression] : relation.driven) {
    const PartId parent = relation.parent.value_or(relation.child);
    context.out() << fmt::format("{} = {} = {}\n", key, parameters.shown(parent, expression),
                                 format_number(parameters.value_of(parent, expression), 6));
  }
  context.out() << (relation.driven.empty() ? "Its position follows no expression.\n" : "");
  return ExitStatus::clean;
}

}  // namespace

Command position_command() {
  return {"position",
          "Let a node's place in its parent follow expressions of parameters",
          "maquette position jig.maq /jig/lid z=height+gap rz=opening",
          {project_parameter,
           path_parameter,
           {"KEY=VALUE", "", "x, y, z, rx, ry or rz, with an expression or `none`", false, -1},
           {"--free", "", "Release it where it is"},
           only_here_parameter},
          run_position};
}

}  // namespace maquette::commands
