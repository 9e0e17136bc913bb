#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_rename(const Arguments& arguments, const Context& context) {
  const std::string name = name_from(arguments, "NAME");
  return edit_project(arguments, context,
                      [&](Edit& edit) { return rename(edit, node_in(edit, arguments), name); });
}

}  // namespace

Command rename_command() {
  return {
      "rename",
      "Give a part or an assembly another name",
      "maquette rename pump.maq /pump/guard \"coupling guard\"",
      {project_parameter, path_parameter, {"NAME", "", "Its new name", true}, only_here_parameter},
      run_rename};
}

}  // namespace maquette::commands
