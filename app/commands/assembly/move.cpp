#include "app/commands/editing.hpp"

namespace maquette::commands {
namespace {

using assembly::Occurrence;

motion::Motion motion_from(const Arguments& arguments, const Pose& frame) {
  const Pose axes = arguments.has("--local") ? frame : Pose{};
  motion::Motion motion{.about = arguments.has("--about") ? axes * arguments.point("--about")
                                                          : frame.origin};
  if (arguments.has("--turn")) {
    motion.degrees = arguments.number("--turn", 0);
    motion.axis = axes.linear * arguments.direction("--axis") * axes.linear.determinant();
    motion.axis.normalize();
  }
  if (arguments.has("--by")) {
    motion.by = axes.linear * arguments.point("--by");
  } else if (arguments.has("--to")) {
    motion.by = arguments.point("--to") - motion.pose() * frame.origin;
  }
  return motion;
}

void require_one_motion(const Arguments& arguments) {
  arguments.allow_one_of({"--by", "--to", "--home"});
  arguments.allow_one_of({"--turn", "--home"});
  for (const char* flag : {"--with-attached", "--with-holes", "--handle"}) {
    arguments.allow_one_of({flag, "--home"});
  }
  arguments.allow_one_of({"--local", "--to", "--home"});
  if (arguments.has("--turn") != arguments.has("--axis") ||
      (arguments.has("--about") && !arguments.has("--turn"))) {
    throw Error("A turn needs --turn and --axis, and may have --about.");
  }
  if (!arguments.has("--by") && !arguments.has("--to") && !arguments.has("--turn") &&
      !arguments.has("--home")) {
    throw Error("Say where to: give --by, --to, --turn or --home. See `maquette move --help`.");
  }
}

// The frame that --to, --local and a turn go by.
Pose handle_from(const Arguments& arguments, Edit& edit) {
  if (!arguments.has("--handle")) {
    return edit.tree().frame_of(node_in(edit, arguments));
  }
  const assembly::Mockup& mockup = edit.original_mockup();
  return motion::frame_on(mockup.tree(),
                          motion::pick_near(mockup, {0}, true, arguments.point("--handle")));
}

std::string make_move(Edit& edit, const Arguments& arguments) {
  if (!arguments.has("--home")) {
    motion::Motion motion = motion_from(arguments, handle_from(arguments, edit));
    return reposition_as_asked(edit, arguments,
                               [&](const assembly::Occurrences&) { return motion; });
  }
  std::string description;
  for (const Occurrence node : movers_in(edit, arguments)) {
    description += (description.empty() ? "" : "; ") + project::send_home(edit, node);
  }
  return description;
}

ExitStatus run_move(const Arguments& arguments, const Context& context) {
  require_one_motion(arguments);
  return edit_project(arguments, context, [&](Edit& edit) { return make_move(edit, arguments); });
}

}  // namespace

Command move_command() {
  return {"move",
          "Move or turn parts or subassemblies, or return them to their imported positions",
          "maquette move pump.maq /pump/guard --by 0,-2.5,0",
          {project_parameter,
           {"PATH", "", "The parts or subassemblies, which move as one. The first gives the frame.",
            true, -1},
           with_attached_parameter,
           with_holes_parameter,
           {"--by", "X,Y,Z", "How far along the world axes, in mm or with a unit (0.5in)"},
           {"--to", "X,Y,Z", "Or where its frame's origin is to be, in the world"},
           {"--turn", "DEGREES", "Turn it first, anticlockwise ..."},
           {"--axis", "AXIS", "... about x, y, z, -x, ... or X,Y,Z"},
           {"--about", "X,Y,Z", "... through this point (its frame's origin)"},
           {"--local", "", "Those are in its own frame, not the world's"},
           {"--handle", "X,Y,Z",
            "Use the frame of the face, hole or edge nearest to this point as its own; Z is its "
            "normal or axis"},
           {"--home", "", "Return it to its imported position"},
           only_here_parameter},
          run_move};
}

}  // namespace maquette::commands
