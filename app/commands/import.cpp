#include "app/commands/import.hpp"

#include "app/commands/command.hpp"
#include "app/commands/document.hpp"
#include "modeler/base/files.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/import.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;

ExitStatus run(const Arguments& arguments, const Context& context) {
  const std::span<const std::string> names = arguments.texts("SOURCE");
  const std::vector<fs::path> sources(names.begin(), names.end());
  const fs::path output = arguments.text("-o");
  protect(output, sources, arguments.has("--force"));
  const DraftFile can_be_written(output);  // Better to learn that now than after a long import.
  for (const fs::path& source : sources) {
    if (db::looks_like_project(source)) {
      throw Error("{}: this is a project already, not a STEP file.", source.string());
    }
  }

  const exchange::Imported imported =
      exchange::import_files(sources, {arguments.text("--encoding"), output.stem().string()},
                             context.workers, context.progress);
  std::ranges::for_each(imported.notices, context.notice);
  write_project(output, imported.draft, context);
  return ExitStatus::clean;
}

}  // namespace

void write_project(const fs::path& file, const assembly::Draft& draft, const Context& context) {
  context.progress.begin("Writing the project");
  db::create_project(file, draft);
  context.out() << fmt::format("Made {}: {}, {}.\n", file.string(),
                               counted(assembly::Tree(draft.bom).placed_parts(), "part"),
                               counted(draft.models.size(), "shape"));
}

Command import_command() {
  return {"import",
          "Make a project from STEP files",
          "maquette import pump.step -o pump.maq",
          {{"SOURCE", "", "STEP files; several become the children of one assembly", true, -1},
           {"-o", "P.maq", "The project to make", true},
           force_parameter,
           encoding_parameter},
          run};
}

}  // namespace maquette::commands
