#include "app/commands/editing.hpp"
#include "app/project/property_edits.hpp"
#include "modeler/base/text.hpp"

namespace maquette::commands {
namespace {

project::Properties properties_from(const Arguments& arguments, const assembly::Bom& bom) {
  project::Properties properties;
  if (arguments.has("--material")) {
    properties.material = material_from(arguments, bom);
  }
  if (arguments.has("--number")) {
    properties.number = as_utf8(trim(arguments.text("--number")));
  }
  for (const std::string& name : arguments.texts("--unset")) {
    properties.attributes_to_delete.push_back(as_utf8(trim(name)));
  }
  for (const std::string_view text : arguments.texts("--set")) {
    const std::size_t equals = text.find('=');
    const std::string name = as_utf8(trim(text.substr(0, equals)));
    if (equals == std::string_view::npos || name.empty()) {
      throw Error("--set: '{}' is not of the form NAME=VALUE.", text);
    }
    if (const std::string key = to_lower(name);
        key == "name" || key == "number" || key == "material") {
      throw Error("--set: '{}' is no attribute. Use {}.", name,
                  key == "name" ? "`rename`" : "--" + key);
    }
    properties.attributes[name] = as_utf8(trim(text.substr(equals + 1)));
  }
  return properties;
}

ExitStatus run_edit(const Arguments& arguments, const Context& context) {
  if (!arguments.has("--number") && !arguments.has("--material") && !arguments.has("--set") &&
      !arguments.has("--unset")) {
    throw Error("Give --number, --material, --set or --unset.");
  }

  return edit_project(arguments, context, [&](Edit& edit) {
    return set_properties(edit, node_in(edit, arguments),
                          properties_from(arguments, edit.tree().bom()));
  });
}

}  // namespace

Command edit_command() {
  return {"edit",
          "Change a part's number, material and attributes",
          "maquette edit pump.maq /pump/guard --number G-104 --set Finish=painted",
          {project_parameter,
           path_parameter,
           {"--number", "TEXT", "Its part number"},
           {"--material", "NAME", "From the table of materials"},
           {"--set", "NAME=VALUE", "Add or change attributes", false, -1},
           {"--unset", "NAME", "Delete attributes", false, -1},
           only_here_parameter},
          run_edit};
}

}  // namespace maquette::commands
