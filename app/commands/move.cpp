#include "modeler/assembly/move.hpp"

#include "app/commands/document.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

// A subassembly that `--only-here` has copied keeps the decisions that were made in it.
db::Records with_decisions_copied(db::Records records, const assembly::Tree& before,
                                  const assembly::Tree& after, assembly::Occurrence occurrence) {
  const std::vector<assembly::Use> originals = before.route(occurrence);
  const std::vector<assembly::Use> copies = after.route(occurrence);
  for (const auto& [key, decision] : std::map(records.decisions)) {
    for (std::size_t level = 0; level < originals.size(); ++level) {
      if (key.assembly == before.part(originals[level]).id) {
        db::PairKey in_copy = key;
        in_copy.assembly = after.part(copies[level]).id;
        records.decisions[in_copy] = decision;
      }
    }
  }
  return records;
}

ExitStatus run(const Arguments& arguments, const Context& context) {
  const Vec3 by = arguments.point("--by");
  const bool only_here = arguments.has("--only-here");
  std::size_t uses = 1;
  const auto edit = [&](const assembly::Tree& tree, db::Records records) {
    const assembly::Occurrence occurrence = tree.find(arguments.text("PATH"));
    uses = assembly::linked_uses(tree, occurrence);
    db::Edit change{fmt::format("Move {} by {} mm", tree.path_of(occurrence), format_point(by, 6)),
                    assembly::moved(tree, occurrence, by, only_here)};
    if (only_here && uses > 1) {
      change.records =
          with_decisions_copied(std::move(records), tree, assembly::Tree(*change.bom), occurrence);
    }
    return change;
  };

  const std::string done = project_for(arguments, context)->apply(edit);
  if (uses > 1 && !only_here) {
    context.notice(fmt::format(
        "{} is in a subassembly that is used {}, and has moved in every use. To move it "
        "in one use alone, undo and give --only-here.",
        arguments.text("PATH"), counted(uses, "time")));
  }
  say_done(context, done);
  return ExitStatus::clean;
}

}  // namespace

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
