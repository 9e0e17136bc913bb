#include "app/commands/editing.hpp"

#include "app/report/positions.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::commands {

project::Edited apply_edit(const Arguments& arguments, const Context& context,
                           const MakeEdit& make) {
  const project::Sharing sharing = arguments.has("--only-here") ? project::Sharing::only_here
                                   : arguments.has("--all-uses")
                                       ? project::Sharing::all_uses
                                       : project::Sharing::all_uses_with_notice;
  return unread_document_for(arguments, context)->edit(make, context, sharing);
}

ExitStatus edit_project(const Arguments& arguments, const Context& context, const MakeEdit& make) {
  const project::Edited edited = apply_edit(arguments, context, make);
  say_done(context, edited.description);
  return edited.has_fault ? ExitStatus::needs_attention : ExitStatus::clean;
}

std::string name_from(const Arguments& arguments, std::string_view parameter) {
  std::string name = as_utf8(trim(arguments.text(parameter)));
  if (name.empty()) {
    throw Error("{}: a name cannot be empty.", parameter);
  }
  return name;
}

std::string material_from(const Arguments& arguments, const assembly::Bom& bom) {
  const std::string given = as_utf8(trim(arguments.text("--material")));
  const std::optional<std::string> known = assembly::find_material(bom.densities, given);
  if (!known && !given.empty()) {
    throw Error(
        "There is no material '{}' in the table. `maquette material` lists it, and adds to it.",
        given);
  }
  return known.value_or("");
}

Arguments arguments_for(const project::MoveRequest& request) {
  const motion::Motion& motion = request.motion;
  Arguments arguments{{"PATH", request.paths}};
  if (motion.degrees != 0) {
    arguments["--turn"] = {fmt::format("{:.15g}", motion.degrees)};
    arguments["--axis"] = {exact_text(motion.axis)};
    arguments["--about"] = {exact_text(motion.about)};
  }
  if (!motion.by.isZero(0)) {
    arguments["--by"] = {exact_text(motion.by)};
  }
  arguments.set_flag("--only-here", request.only_here);
  arguments.set_flag("--with-holes", request.with_holes);
  return arguments;
}

std::string exact_text(const Vec3& vector) {
  return fmt::format("{:.15g},{:.15g},{:.15g}", vector.x() + 0.0, vector.y() + 0.0,
                     vector.z() + 0.0);
}

assembly::Occurrences movers_in(const Edit& edit, const Arguments& arguments) {
  const assembly::Tree& tree = edit.tree();
  assembly::Occurrences nodes;
  for (const std::string& path : arguments.texts("PATH")) {
    nodes.push_back(tree.find(path));
  }
  const assembly::Occurrence first = nodes.front();
  nodes = topmost_of(tree, std::move(nodes));
  std::ranges::stable_partition(nodes,
                                [&](assembly::Occurrence node) { return tree.holds(node, first); });
  return nodes;
}

std::string reposition_as_asked(
    Edit& edit, const Arguments& arguments,
    const std::function<motion::Motion(const assembly::Occurrences& movers)>& motion_for) {
  const assembly::Occurrences nodes = movers_in(edit, arguments);
  if (!arguments.has("--with-attached") && !arguments.has("--with-holes")) {
    return move_together(edit, nodes, motion_for(nodes));
  }
  motion::HoldGraph graph = hold_graph_of(edit);
  const assembly::Occurrences movers =
      arguments.has("--with-attached") ? with_attached(graph, nodes) : nodes;
  const auto [description, aftermath] =
      reposition(edit, graph, movers, motion_for(movers), arguments.has("--with-holes"));
  if (const auto lines = report::broken_joints_of(graph.surroundings().tree(), aftermath);
      !lines.empty()) {
    const bool could_follow = !arguments.has("--with-holes") &&
                              std::ranges::any_of(aftermath.broken, &motion::Tie::can_follow);
    edit.services().notice(fmt::format(
        "The move breaks {}: {}.{}", counted(aftermath.broken.size(), "joint"),
        fmt::join(lines, "; "),
        could_follow ? " In a move across the face, --with-holes lets the holes follow." : ""));
  }
  return description;
}

}  // namespace maquette::commands
