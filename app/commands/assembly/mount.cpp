#include "modeler/motion/mount.hpp"
#include "app/commands/editing.hpp"
#include "app/report/positions.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_mount(const Arguments& arguments, const Context& context) {
  return edit_project(arguments, context, [&](Edit& edit) {
    const assembly::Mockup& mockup = edit.original_mockup();
    motion::HoldGraph graph = hold_graph_of(edit);
    const assembly::Occurrences nodes{node_in(edit, arguments)};
    motion::MountRequest request{arguments.has("--with-attached") ? with_attached(graph, nodes)
                                                                  : nodes};
    request.onto = motion::pick_near(mockup, request.movers, false, arguments.point("--on"));
    if (arguments.has("--face")) {
      request.face = motion::pick_near(mockup, nodes, true, arguments.point("--face"));
    }
    if (arguments.has("--offset")) {
      request.offset = arguments.signed_length("--offset");
    }

    const std::vector<motion::Mounting> ways = ways_to_mount(graph, request, context.progress);
    const motion::Mounting& way =
        ways.at(arguments.count("--way", 1, static_cast<int>(ways.size())) - 1);
    context.notice(report::describe(way) +
                   (ways.size() > 1
                        ? fmt::format(" There are {} ways, of which --way picks one.", ways.size())
                        : ""));
    return move_together(edit, request.movers, way.motion);
  });
}

}  // namespace

Command mount_command() {
  return {
      "mount",
      "Seat a node on a face of another part, with their patterns of holes lined up",
      "maquette mount pump.maq /pump/guard --on 280,-75,-130 --with-attached",
      {project_parameter,
       path_parameter,
       {"--on", "X,Y,Z", "The flat face nearest to this point, and the holes nearest to it", true},
       {"--face", "X,Y,Z",
        "The node's face nearest to this point lies on it (the one whose holes fit best)"},
       {"--offset", "MM",
        "The gap between the faces (0, or that of the spacers that it stands on)"},
       {"--way", "N", "Which of the ways that line up as many holes (1)"},
       with_attached_parameter,
       only_here_parameter},
      run_mount};
}

}  // namespace maquette::commands
