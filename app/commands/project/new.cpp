#include "app/commands/editing.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

ExitStatus run_new(const Arguments& arguments, const Context& context) {
  const std::filesystem::path output = arguments.text("-o");
  protect_from_project(output, {}, arguments.has("--force"));
  const std::string name =
      name_from(arguments.has("NAME") ? arguments : Arguments{{"NAME", {output.stem()}}}, "NAME");
  const assembly::Draft draft = assembly::empty_product(name);
  db::create_project(output, draft);
  context.out() << fmt::format("Made {}, with the empty assembly {}.\n", output.string(),
                               assembly::Tree(draft.bom).path_of(0));
  return ExitStatus::clean;
}

}  // namespace

Command new_command() {
  return {.name = "new",
          .summary = "Make an empty project",
          .example = "maquette new gearbox -o gearbox.maq",
          .parameters = {{"NAME", "", "Of the main assembly (the file's)"},
                         {"-o", "P.maq", "The project to make", true},
                         force_parameter},
          .run = run_new,
          .is_for_scripts = false};
}

}  // namespace maquette::commands
