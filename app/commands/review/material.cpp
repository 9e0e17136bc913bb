#include "app/commands/document.hpp"
#include "app/commands/editing.hpp"
#include "app/project/property_edits.hpp"
#include "app/report/json.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

constexpr double most_density = 30;

std::string edit_materials(const Arguments& arguments, Edit& edit) {
  const std::string given = as_utf8(trim(arguments.text("NAME")));
  const std::string name =
      assembly::find_material(edit.tree().bom().densities, given).value_or(given);
  if (arguments.has("--delete")) {
    return delete_material(edit, name);
  }
  std::string description;
  if (arguments.has("--density")) {
    const double density = arguments.number("--density", 0);
    if (density <= 0 || density > most_density) {
      throw Error("--density: {} is out of range. Give it in g/cm³, in which steel is 7.85.",
                  arguments.text("--density"));
    }
    description = set_density(edit, name, density);
  }
  return arguments.has("--for") ? assign_material(edit, nodes_in(edit, arguments, "--for"), name)
                                : description;
}

ExitStatus run_material(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"NAME", "--clear", "--json"});
  arguments.allow_one_of({"--delete", "--for"});
  arguments.allow_one_of({"--delete", "--density", "--clear"});
  const bool changes =
      arguments.has("--density") || arguments.has("--for") || arguments.has("--delete");
  if (changes != (!trim(arguments.text("NAME")).empty() || arguments.has("--clear"))) {
    throw Error("Give a material's name with --density, --for or --delete; or --clear with --for.");
  }

  if (changes) {
    return edit_project(arguments, context,
                        [&](Edit& edit) { return edit_materials(arguments, edit); });
  }

  const assembly::Densities densities = tree_for(arguments, context).bom().densities;
  if (arguments.has("--json")) {
    report::write_materials_json(context.out(), densities);
    return ExitStatus::clean;
  }
  for (const auto& [name, density] : densities) {
    context.out() << fmt::format("{:>7} g/cm³  {}\n", format_number(density, 4), on_one_line(name));
  }
  return ExitStatus::clean;
}

}  // namespace

Command material_command() {
  return {"material",
          "List or edit the table of materials, and give parts theirs",
          "maquette material pump.maq Steel --for \"screw*\" /pump/guard",
          {project_parameter,
           {"NAME", "", "A material"},
           {"--density", "G/CM3", "Add it to the table, or change it there"},
           {"--for", "PARTS", "Make these of it: paths, name* or attribute=value", false, -1},
           {"--clear", "", "In place of a name: those parts have no material"},
           {"--delete", "", "Take it out of the table"},
           json_parameter},
          run_material};
}

}  // namespace maquette::commands
