// The members of part families in a project: placing one, and swapping its size.
#include "app/commands/part/families.hpp"
#include "app/commands/part/modelling.hpp"
#include "app/report/sizes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/kinds/member.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_size(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"SIZE", "--json"});
  if (!arguments.has("SIZE")) {
    const assembly::Tree tree = tree_for(arguments, context);
    const feature::Feature member = project::member_at(tree, tree.find(arguments.text("PATH")));
    (arguments.has("--json") ? report::write_sizes_json : report::write_sizes)(context.out(),
                                                                               member);
    return ExitStatus::clean;
  }
  return edit_project(arguments, context, [&](Edit& edit) {
    return change_size(edit, node_in(edit, arguments), arguments.text("SIZE"));
  });
}

}  // namespace

family::Pattern told_pattern(const family::Family& family, const Context& context) try {
  family::Pattern pattern(family, context.progress);
  for (const std::string& remark : pattern.remarks()) {
    context.notice(fmt::format("View {}: {}.", family.swept + 1, remark));
  }
  return pattern;
} catch (const Error& error) {
  throw Error("View {} of '{}' gives no solid: {}.{}", family.swept + 1, family.name, error.what(),
              family.views.size() > 1 ? " --view picks another." : "");
}

ExitStatus place_member(const family::Family& family, const Arguments& arguments,
                        const Context& context) {
  if (family.sweep == family::Sweep::none) {
    throw Error("Say how '{}' becomes a solid: --revolve, or --extrude with its thickness.",
                family.name);
  }
  const std::size_t row = arguments.has("--size") ? find_size(family, arguments.text("--size")) : 0;
  told_pattern(family, context);
  return edit_project(arguments, context, [&](Edit& edit) {
    return add_member(
        edit, node_in(edit, arguments, "PARENT"),
        {.name = arguments.has("NAME") ? name_from(arguments, "NAME") : as_utf8(family.name),
         .number = as_utf8(trim(arguments.text("--number"))),
         .material = material_from(arguments, edit.tree().bom())},
        family, row);
  });
}

Command size_command() {
  return {"size",
          "List the sizes of a part from a family, or swap it for another",
          "maquette size mould.maq /sprue-bush/bush 16x60",
          {project_parameter,
           path_parameter,
           {"SIZE", "", "Its number in the table, or its name"},
           only_here_parameter,
           json_parameter},
          run_size};
}

}  // namespace maquette::commands
