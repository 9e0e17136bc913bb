#include "app/commands/document.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

ExitStatus run_backup(const Arguments& arguments, const Context& context) {
  const std::shared_ptr<const db::Project> project = project_for(arguments, context);
  const std::filesystem::path source = project->database().name();
  const std::filesystem::path output = arguments.text("-o");
  protect_from_project(output, {&source, 1}, arguments.has("--force"));
  if (arguments.has("--compact") && project->lacks_present_shapes()) {  // That copy has no server.
    const std::set<ModelId> absent = project->absent_shapes();
    project->fetch(std::vector(absent.begin(), absent.end()), context.progress);
  }
  project->back_up(output, !arguments.has("--compact"), context.progress);
  context.out() << fmt::format("Wrote {}: {} MB.\n", output.string(),
                               format_number(1e-6 * static_cast<double>(file_size(output)), 1));
  return ExitStatus::clean;
}

}  // namespace

Command backup_command() {
  return {.name = "backup",
          .summary = "Copy a project into one file, even while it is open and being edited",
          .example = "maquette backup pump.maq -o pump-monday.maq",
          .parameters = {project_parameter,
                         {"-o", "COPY.maq", "The copy to make", true},
                         {"--compact", "",
                          "Leave the caches out, for mailing. Opening it makes them again"},
                         force_parameter},
          .run = run_backup,
          .is_for_scripts = false};
}

}  // namespace maquette::commands
