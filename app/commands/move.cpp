#include "app/commands/move.hpp"

#include "app/commands/command.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

ExitStatus run(const Arguments& arguments, const Context& context) {
  const Vec3 by = arguments.point("--by");
  const db::Project project(arguments.text("PROJECT"));
  const std::string path = arguments.text("PATH");
  const Moved moved = move(project, path, by, arguments.has("--only-here"));
  if (moved.uses > 1) {
    context.notice(fmt::format(
        "{} is in a subassembly that is used {}, and has moved in every use. To move it "
        "in one use alone, undo and give --only-here.",
        path, counted(moved.uses, "time")));
  }
  context.out() << moved.description << ".\n";
  return ExitStatus::clean;
}

}  // namespace

Moved move(const db::Project& project, const std::string& path, const Vec3& by, bool only_here) {
  Moved moved;
  project.apply([&](const assembly::Tree& tree) {
    const assembly::Occurrence occurrence = tree.find(path);
    moved = {fmt::format("Move {} by {}", tree.path_of(occurrence), format_point(by, 6)),
             only_here ? 1 : assembly::linked_uses(tree, occurrence)};
    return db::Edit{assembly::moved(tree, occurrence, by, only_here), moved.description};
  });
  return moved;
}

Command move_command() {
  return {"move",
          "Move a part or subassembly along the world axes",
          "maquette move pump.maq /pump/guard --by 0,-2.5,0",
          {project_parameter,
           {"PATH", "", "The occurrence, as `tree` prints it", true},
           {"--by", "X,Y,Z", "How far, in mm or with a unit (0.5in)", true},
           {"--only-here", "",
            "In a subassembly that is used several times, move it in this use alone"}},
          run};
}

}  // namespace maquette::commands
