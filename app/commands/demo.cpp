#include "app/commands/demo.hpp"

#include "app/commands/command.hpp"
#include "app/commands/document.hpp"
#include "app/commands/import.hpp"
#include "app/commands/pump.hpp"
#include "app/commands/triangle.hpp"

namespace maquette::commands {
namespace {

constexpr std::array demos{
    Demo{"pump", "A centrifugal pump set with four faults to find", build_pump},
    Demo{"triangle", "A sketch that three parameters drive", build_triangle}};

ExitStatus run(const Arguments& arguments, const Context& context) {
  const auto* demo = std::ranges::find(demos, arguments.text("NAME"), &Demo::name);
  if (demo == demos.end()) {
    std::string names;
    for (const Demo& known : demos) {
      names += fmt::format("{}{}", names.empty() ? "" : ", ", known.name);
    }
    throw Error("There is no demo '{}'. The demos are: {}.", arguments.text("NAME"), names);
  }

  protect(arguments.text("-o"), {}, arguments.has("--force"));
  write_project(arguments.text("-o"), demo->build(context), context);
  return ExitStatus::clean;
}

}  // namespace

std::span<const Demo> all_demos() {
  return demos;
}

Command demo_command() {
  return {"demo",
          "Build an example project",
          "maquette demo pump -o pump.maq",
          {{"NAME", "", "Which one: pump or triangle", true},
           {"-o", "P.maq", "The project to make", true},
           force_parameter},
          run};
}

}  // namespace maquette::commands
