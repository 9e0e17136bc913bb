// `relieve` and `drill`: features that make room for a neighbour.
#include "app/commands/part/modelling.hpp"
#include "modeler/base/tolerances.hpp"

namespace maquette::commands {
namespace {

ExitStatus add_feature(const Arguments& arguments, const Context& context,
                       std::vector<std::string> words) {
  if (arguments.has("--gap")) {
    words.push_back("gap=" + format_number(arguments.length("--gap", 0), 9));
  }
  return edit_project(arguments, context, [&](Edit& edit) {
    const auto volume = [&] {
      const std::optional<ModelId> id = edit.tree().part_at(node_in(edit, arguments)).model;
      double sum = 0;
      for (const mesh::Body& body : id ? edit.model_of(*id)->bodies : std::vector<mesh::Body>()) {
        sum += body.mass.volume;
      }
      return sum;
    };
    const double before = volume();
    const std::string done = act_on_part(arguments, edit, words).description;
    return before - volume() < tolerance::edge_noise
               ? done
               : fmt::format("{}, which takes {} of its {}", done, format_volume(before - volume()),
                             format_volume(before));
  });
}

ExitStatus run_relieve(const Arguments& arguments, const Context& context) {
  std::vector<std::string> words{"add", "relieve", "around=" + arguments.text("--around")};
  if (arguments.has("--pocket") || arguments.has("--from") || arguments.has("--corner")) {
    words.emplace_back("shape=pocket");
  }
  if (arguments.has("--from")) {
    const std::string side = arguments.text("--from");
    const bool is_flipped = side.starts_with('-');
    words.insert(words.end(),
                 {"from=" + side.substr(is_flipped ? 1 : 0), is_flipped ? "flip=yes" : "flip=no"});
  }
  if (arguments.has("--corner")) {
    words.push_back("corner=" + format_number(arguments.length("--corner", 0), 9));
  }
  return add_feature(arguments, context, std::move(words));
}

ExitStatus run_drill(const Arguments& arguments, const Context& context) {
  return add_feature(arguments, context,
                     {"add", "drill",
                      "for=" + arguments.text("--for") +
                          (arguments.has("--at") ? '@' + exact_text(arguments.point("--at")) : ""),
                      arguments.has("--tapped") ? "type=tapped" : "type=plain",
                      arguments.has("--blind") ? "end=blind" : "end=through"});
}

}  // namespace

Command relieve_command() {
  return {
      "relieve",
      "Cut a neighbour out of a part, as a feature that follows the neighbour",
      "maquette relieve pump.maq /pump/guard --around \"/pump/coupling/coupling insert\" --gap 0.5",
      {project_parameter,
       path_parameter,
       {"--around", "PATH", "The part to make room for", true},
       {"--gap", "MM", "The gap all round it (0)"},
       {"--pocket", "", "Cut a pocket that can be machined from one side, and not its exact shape"},
       {"--from", "AXIS", "That side: x, y, z, -x, ... of the part (the one that takes the least)"},
       {"--corner", "MM", "The radius of the pocket's corners (0)"},
       only_here_parameter,
       all_uses_parameter},
      run_relieve};
}

Command drill_command() {
  return {"drill",
          "Drill a part for a neighbour's screw, shaft or hole, as a feature that follows it",
          "maquette drill jig.maq /jig/lid --for /jig/plate --at 34,30,5",
          {project_parameter,
           path_parameter,
           {"--for", "PATH", "The screw, or the part with the shaft or the hole", true},
           {"--at", "X,Y,Z",
            "Its shaft or hole nearest to this point of the world (its longest shaft that reaches "
            "the part)"},
           {"--gap", "MM", "The gap all round (a screw gets its standard clearance hole)"},
           {"--tapped", "", "Drill the tap hole for the screw instead"},
           {"--blind", "", "End 2 mm beyond the screw or the shaft, and not through the wall"},
           only_here_parameter,
           all_uses_parameter},
          run_drill};
}

}  // namespace maquette::commands
