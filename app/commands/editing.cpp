#include "app/commands/editing.hpp"

#include "modeler/base/text.hpp"

namespace maquette::commands {

project::Edited apply_edit(const Arguments& arguments, const Context& context,
                           const MakeEdit& make) {
  const project::Sharing sharing = arguments.has("--only-here") ? project::Sharing::only_here
                                   : arguments.has("--all-uses")
                                       ? project::Sharing::all_uses
                                       : project::Sharing::all_uses_with_notice;
  return unread_document_for(arguments, context)->edit(make, context, sharing);
}

ExitStatus edit_project(const Arguments& arguments, const Context& context, const MakeEdit& make) {
  const project::Edited edited = apply_edit(arguments, context, make);
  say_done(context, edited.description);
  return edited.has_fault ? ExitStatus::needs_attention : ExitStatus::clean;
}

std::string name_from(const Arguments& arguments, std::string_view parameter) {
  std::string name = as_utf8(trim(arguments.text(parameter)));
  if (name.empty()) {
    throw Error("{}: a name cannot be empty.", parameter);
  }
  return name;
}

std::string material_from(const Arguments& arguments, const assembly::Bom& bom) {
  const std::string given = as_utf8(trim(arguments.text("--material")));
  const std::optional<std::string> known = assembly::find_material(bom.densities, given);
  if (!known && !given.empty()) {
    throw Error(
        "There is no material '{}' in the table. `maquette material` lists it, and adds to it.",
        given);
  }
  return known.value_or("");
}

Arguments arguments_to_move(const std::string& path, const motion::Motion& motion, bool only_here) {
  Arguments arguments{{"PATH", {path}}};
  if (motion.degrees != 0) {
    arguments["--turn"] = {fmt::format("{:.15g}", motion.degrees)};
    arguments["--axis"] = {exact_text(motion.axis)};
    arguments["--about"] = {exact_text(motion.about)};
  }
  if (!motion.by.isZero(0)) {
    arguments["--by"] = {exact_text(motion.by)};
  }
  arguments.set_flag("--only-here", only_here);
  return arguments;
}

std::string exact_text(const Vec3& vector) {
  return fmt::format("{:.15g},{:.15g},{:.15g}", vector.x() + 0.0, vector.y() + 0.0,
                     vector.z() + 0.0);
}

}  // namespace maquette::commands
