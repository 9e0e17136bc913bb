#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

using motion::Alignment;

ExitStatus run_align(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"--faces", "--axes", "--points"});
  arguments.allow_one_of({"--points", "--offset"});
  arguments.allow_one_of({"--points", "--flip"});
  const char* flag = arguments.has("--faces")  ? "--faces"
                     : arguments.has("--axes") ? "--axes"
                                               : "--points";
  if (!arguments.has(flag)) {
    throw Error("Say what to align by: give --faces, --axes or --points.");
  }
  const Alignment alignment = arguments.has("--faces")  ? Alignment::faces
                              : arguments.has("--axes") ? Alignment::axes
                                                        : Alignment::points;
  const double offset = arguments.signed_length("--offset");

  return edit_project(arguments, context, [&](Edit& edit) {
    return reposition_as_asked(edit, arguments, [&](const assembly::Occurrences& movers) {
      const auto locate = [&](std::size_t side) {
        const Vec3 point = Arguments{{flag, {arguments.texts(flag)[side]}}}.point(flag);
        const assembly::Mockup& mockup = edit.original_mockup();
        return alignment == Alignment::points
                   ? motion::Locator{point}
                   : motion::locator_of(mockup.tree(),
                                        motion::pick_near(mockup, movers, side == 0, point),
                                        alignment);
      };
      return aligning(locate(0), locate(1), alignment, offset, arguments.has("--flip"));
    });
  });
}

}  // namespace

Command align_command() {
  return {
      "align",
      "Lay a face, an axis or a point of a node onto that of another part",
      "maquette align jig.maq /jig/clamp --faces 10,10,35 12,8,10 --offset 0.5",
      {project_parameter,
       path_parameter,
       {"--faces", "X,Y,Z",
        "Its flat face nearest to one point, against another part's nearest to a second", false, 2},
       {"--axes", "X,Y,Z", "The same for the axes of round faces, circles or straight edges", false,
        2},
       {"--points", "X,Y,Z", "One point onto another", false, 2},
       {"--offset", "MM", "The gap between the faces, or a shift along the axis (0)"},
       {"--flip", "", "Let the faces look the same way, or turn the axis end for end"},
       with_attached_parameter,
       with_holes_parameter,
       only_here_parameter},
      run_align};
}

}  // namespace maquette::commands
