#include "app/project/move_edits.hpp"

#include "app/project/structure_edits.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <fmt/format.h>

namespace maquette::project {
namespace {

std::string describe_shapes(const remedy::Plan& plan, const assembly::Tree& tree) {
  std::vector<std::string> steps;
  for (const remedy::Repair& repair : plan.repairs) {
    const std::string verb =
        capitalised(remedy::repair_names.at(static_cast<std::size_t>(repair.kind)));
    const std::string what = repair.kind == remedy::Repair::Kind::relieve ? ""
                             : repair.kind == remedy::Repair::Kind::push
                                 ? "a face of "
                                 : counted(repair.holes, "hole") + " of ";
    steps.push_back(fmt::format("{} {}{}", verb, what, tree.path_of(repair.node)));
  }
  if (plan.dimension) {
    steps.push_back(fmt::format("Set {} = {}", name_of(plan.dimension->tweak, tree.bom()),
                                format_number(plan.dimension->tweak.to, 6)));
  }
  for (const remedy::ScrewChange& change : plan.screws) {
    steps.push_back(
        fmt::format("Replace {} with {}", name_of(tree, change.screws), change.designation));
  }
  return fmt::format("{}", fmt::join(steps, "; "));
}

std::string carry_out_here(Edit& edit, const remedy::Plan& plan, const assembly::Mockup& mockup) {
  const std::string shapes = describe_shapes(plan, mockup.tree());
  if (plan.changes_shapes()) {
    edit.take(with_shapes_of(plan, mockup, edit.regeneration()));
  }
  std::string moves;
  std::size_t nodes = 0;
  for (const remedy::Move& one : plan.moves) {
    moves = move_together(edit, one.nodes, one.motion);
    nodes += one.nodes.size();
  }
  if (plan.moves.size() > 1) {
    moves = "Move " + counted(nodes, "node");
  }
  return moves + (moves.empty() || shapes.empty() ? "" : "; ") + shapes;
}

}  // namespace

std::string move(Edit& edit, Occurrence node, const motion::Motion& motion) {
  return move_together(edit, {node}, motion);
}

std::string move_together(Edit& edit, const assembly::Occurrences& nodes,
                          const motion::Motion& motion) {
  const std::string path =
      edit.tree().path_of(nodes.front()) +
      (nodes.size() > 1 ? " and " + counted(nodes.size() - 1, "more node") : "");
  std::vector<Pose> wanted;
  wanted.reserve(nodes.size());
  for (const Occurrence node : nodes) {
    wanted.push_back(motion.pose() * edit.tree().world_from(node));
  }
  for (const Occurrence node : nodes) {
    edit.place(node, [&](const assembly::Tree& tree) {
      return position_after(tree, node, motion.pose());
    });
  }
  for (std::size_t at = 0; nodes.size() > 1 && at < nodes.size(); ++at) {
    if (!is_same_place(edit.tree().world_from(nodes[at]), wanted[at])) {
      throw Error(
          "{} cannot move with the others, because they share a subassembly that is used several "
          "times. Give --only-here.",
          edit.tree().path_of(nodes[at]));
    }
  }

  const std::string slide = fmt::format("by {} mm", format_point(motion.by, 6));
  if (motion.degrees == 0) {
    return fmt::format("Move {} {}", path, slide);
  }
  return fmt::format("Turn {} by {}° about {} through {}{}", path, format_number(motion.degrees),
                     format_direction(motion.axis), format_point(motion.about),
                     motion.by.isZero(1e-9) ? "" : ", and move it " + slide);
}

motion::HoldGraph hold_graph_of(Edit& edit) {
  return {edit.original_mockup(), edit.records().tolerance, edit.services().progress};
}

Repositioned reposition(Edit& edit, motion::HoldGraph& graph, const Occurrences& nodes,
                        const motion::Motion& motion, bool with_holes) {
  const assembly::Mockup& mockup = graph.surroundings().mockup();
  Repositioned result{"", aftermath_of(ties_of(graph, nodes), motion.pose(), with_holes)};
  const std::size_t uses =
      edit.sharing() == Sharing::only_here ? 1 : linked_uses(mockup.tree(), nodes.front());
  const remedy::Plan plan{{{nodes, motion}},
                          remedy::repairs_to_move(mockup, result.aftermath.holes, uses)};
  try {
    result.description = carry_out_here(edit, plan, mockup);
  } catch (const Error& error) {
    if (plan.repairs.empty()) {
      throw;
    }
    throw Error("Nothing was moved, and no hole. {}", error.what());
  }
  for (const remedy::Repair& repair : plan.repairs) {
    if (mockup.tree().uses_of(repair.node) > uses) {
      edit.services().notice(fmt::format(
          "{} is a part of its own now, so that the other uses of '{}' keep their holes.",
          mockup.tree().path_of(repair.node), mockup.tree().part_at(repair.node).name));
    }
  }
  return result;
}

std::string move(Edit& edit, const MoveRequest& request) {
  Occurrences nodes(request.paths.size());
  std::ranges::transform(request.paths, nodes.begin(),
                         [&](const std::string& path) { return edit.tree().find(path); });
  if (!request.with_holes) {
    return move_together(edit, nodes, request.motion);
  }
  motion::HoldGraph graph = hold_graph_of(edit);
  return reposition(edit, graph, nodes, request.motion, true).description;
}

std::string carry_out(Edit& edit, const remedy::Plan& plan, const assembly::Mockup& mockup) {
  if (edit.tree().bom() != mockup.tree().bom()) {
    throw Error("Someone has edited the project meanwhile, so nothing was changed. Try again.");
  }
  return carry_out_here(edit, plan, mockup);
}

std::string send_home(Edit& edit, Occurrence node) {
  const std::optional<Pose> home = edit.tree().relation(edit.tree().use_of(node)).imported;
  const std::string path = edit.tree().path_of(node);
  if (!home) {
    throw Error("{} was placed here, not imported, so it has no position to return to.", path);
  }
  edit.place(node, [&](const assembly::Tree&) { return *home; });
  return fmt::format("Return {} to its imported position", path);
}

}  // namespace maquette::project
