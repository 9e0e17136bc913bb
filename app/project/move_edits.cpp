#include "app/project/move_edits.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <fmt/format.h>

namespace maquette::project {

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
