#include "app/commands/editing.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

void print_frame(std::ostream& out, std::string_view title, const Pose& frame) {
  out << fmt::format("{:<14} origin {}   X {}   Y {}   Z {}\n", title, format_place(frame.origin),
                     format_point(frame.linear.col(0), 6), format_point(frame.linear.col(1), 6),
                     format_point(frame.linear.col(2), 6));
}

// The axis that is not given turns as little as it can.
Pose frame_from(const Arguments& arguments, Pose frame) {
  frame.origin = arguments.has("--origin") ? arguments.point("--origin") : frame.origin;
  const auto aim = [&](const char* flag, int axis) {
    frame.linear =
        Eigen::Quaterniond::FromTwoVectors(frame.linear.col(axis), arguments.direction(flag)) *
        frame.linear;
  };
  if (arguments.has("--z") && arguments.has("--x")) {
    frame.linear.col(2) = arguments.direction("--z");
    frame.linear.col(0) = arguments.direction("--x");
  } else if (arguments.has("--z")) {
    aim("--z", 2);
  } else if (arguments.has("--x")) {
    aim("--x", 0);
  }
  return frame;
}

ExitStatus run_frame(const Arguments& arguments, const Context& context) {
  const bool redefines = arguments.has("--origin") || arguments.has("--z") || arguments.has("--x");
  if (redefines && arguments.has("--reset")) {
    throw Error("Give either --reset or a new frame, not both.");
  }
  if (!redefines && !arguments.has("--reset")) {
    const assembly::Tree tree = project_for(arguments, context)->read_tree();
    const assembly::Occurrence node = tree.find(arguments.text("PATH"));
    print_frame(context.out(), "In the world:", tree.frame_of(node));
    print_frame(context.out(),
                "In its parent:", tree.frame_above(node).inverse() * tree.frame_of(node));
    return ExitStatus::clean;
  }

  return edit_project(arguments, context, [&](Edit& edit) {
    const assembly::Occurrence node = node_in(edit, arguments);
    return set_frame(edit, node,
                     redefines ? std::optional(frame_from(arguments, edit.tree().frame_of(node)))
                               : std::nullopt);
  });
}

}  // namespace

Command frame_command() {
  return {"frame",
          "Show a node's frame, or redefine it without moving anything",
          "maquette frame pump.maq /pump/guard --origin 260,0,0 --z x",
          {project_parameter,
           path_parameter,
           {"--origin", "X,Y,Z", "Its new origin, in the world"},
           {"--z", "AXIS", "Its new Z in the world: x, y, z, -x, ... or X,Y,Z"},
           {"--x", "AXIS", "Its new X, which is made square to Z"},
           {"--reset", "", "Back to the frame that it was imported or made with"},
           only_here_parameter},
          run_frame};
}

}  // namespace maquette::commands
