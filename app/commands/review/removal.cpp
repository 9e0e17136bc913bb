#include "app/report/moving/removal.hpp"
#include "app/commands/document.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

ExitStatus try_direction(const Arguments& arguments, const Context& context,
                         const assembly::Mockup& mockup, double limit) {
  const assembly::Tree& tree = mockup.tree();
  const assembly::Occurrence node = tree.find(arguments.text("PATH"));
  const Vec3 along = arguments.direction("--along");
  const Vec3 direction =
      arguments.has("--local") ? Vec3(tree.frame_of(node).linear * along) : along;
  const motion::Removal removal =
      motion::try_removal(mockup, node, direction, limit, context.progress);
  if (arguments.has("--json")) {
    report::write_removal_json(context.out(), tree, removal);
  } else {
    context.out() << report::verdict_of(tree, removal, unit_from(arguments)) << '\n';
    for (const std::string& line : report::holds_of(tree, removal, unit_from(arguments))) {
      context.out() << "  " << line << '\n';
    }
  }
  return removal.stop ? ExitStatus::needs_attention : ExitStatus::clean;
}

ExitStatus search_for_a_way(const Arguments& arguments, const Context& context,
                            const assembly::Mockup& mockup, double limit) {
  const assembly::Tree& tree = mockup.tree();
  motion::HoldGraph graph(mockup, limit, context.progress);
  const motion::WayOut way =
      find_way_out(graph, tree.find(arguments.text("PATH")), context.progress);
  if (arguments.has("--json")) {
    report::write_way_out_json(context.out(), tree, way);
  } else {
    context.out() << report::verdict_of(way) << '\n';
    int number = 0;
    for (const std::string& step : report::steps_of(tree, way, unit_from(arguments))) {
      context.out() << fmt::format("{:>3}  {}\n", ++number, step);
    }
  }
  return way.is_free() ? ExitStatus::clean : ExitStatus::needs_attention;
}

ExitStatus run_removal(const Arguments& arguments, const Context& context) {
  if (arguments.has("--local") && !arguments.has("--along")) {
    throw Error("--local goes with --along.");
  }
  const double limit = arguments.length("--tolerance", tolerance::contact);
  const std::shared_ptr<const assembly::Mockup> mockup = document_for(arguments, context)->mockup();
  warn_of_unchecked_obstacles(context, mockup->tree());
  return (arguments.has("--along") ? try_direction : search_for_a_way)(arguments, context, *mockup,
                                                                       limit);
}

}  // namespace

Command removal_command() {
  return {
      "removal",
      "Find how a node comes out and what has to come off first, or try one direction",
      "maquette removal pump.maq /pump/guard",
      {file_parameter,
       path_parameter,
       {"--along", "AXIS", "Try only a slide along x, y, z, -x, ... or X,Y,Z, with nothing undone"},
       {"--local", "", "That is in its own frame, not the world's"},
       {"--tolerance", "MM", "An overlap no larger than this does not stop it (0.01)"},
       inches_parameter,
       json_parameter},
      run_removal};
}

}  // namespace maquette::commands
