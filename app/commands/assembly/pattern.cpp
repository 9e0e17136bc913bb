#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

constexpr int most_uses = 100'000;

std::vector<Pose> motions_from(const Arguments& arguments, const Pose& parent_frame) {
  const int count = arguments.count("--count", 0, most_uses);
  const bool is_line = arguments.has("--step");
  const Vec3 way = is_line ? arguments.point("--step") : arguments.direction("--axis");
  const Vec3 about = arguments.has("--about") ? arguments.point("--about") : parent_frame.origin;
  const double angle = arguments.number("--angle", 360.0 / count);
  if (count < 2 || way.isZero(0)) {
    throw Error("A pattern needs a count of 2 or more, and a step that is not zero.");
  }

  std::vector<Pose> motions;
  motions.reserve(count);
  for (int index = 1; index < count; ++index) {
    if (!is_line && std::abs(std::remainder(index * angle, 360)) < 1e-9) {
      throw Error("With {}° from one to the next, number {} would lie on the first.",
                  format_number(angle), index + 1);
    }
    motions.push_back(is_line ? translation(index * way) : rotation(way, index * angle, about));
  }
  return motions;
}

ExitStatus run_pattern(const Arguments& arguments, const Context& context) {
  for (const char* flag : {"--axis", "--about", "--angle"}) {
    arguments.allow_one_of({"--step", flag});
  }
  if (!arguments.has("--step") && !arguments.has("--axis")) {
    throw Error("Give --step for a line, or --axis for a circle.");
  }

  return edit_project(arguments, context, [&](Edit& edit) {
    const assembly::Occurrence node = node_in(edit, arguments);
    return add_pattern(edit, node, motions_from(arguments, edit.tree().frame_above(node)),
                       arguments.has("--step"));
  });
}

}  // namespace

Command pattern_command() {
  return {"pattern",
          "Repeat a node in a line or a circle",
          "maquette pattern flange.maq /flange/bolt --count 6 --axis z",
          {project_parameter,
           path_parameter,
           {"--count", "N", "How many there are to be, with the first", true},
           {"--step", "X,Y,Z", "In a line: from one to the next, along the world axes"},
           {"--axis", "AXIS", "In a circle: about x, y, z, -x, ... or X,Y,Z"},
           {"--about", "X,Y,Z", "... through this point (the origin of its parent's frame)"},
           {"--angle", "DEGREES", "... from one to the next (evenly all round)"},
           only_here_parameter},
          run_pattern};
}

}  // namespace maquette::commands
