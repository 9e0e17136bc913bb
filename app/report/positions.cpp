#include "app/report/positions.hpp"

#include "app/report/pictures/colours.hpp"
#include "modeler/base/text.hpp"

#include <fmt/core.h>

#include <ostream>
#include <set>

namespace maquette::report {
namespace {

using assembly::Change;

}  // namespace

std::string slide_of(const Vec3& by, LengthUnit unit) {
  return (by.array().abs() > tolerance::figure).count() == 1
             ? fmt::format("{} along {}", format_length(by.norm(), unit),
                           format_direction(by.normalized()))
             : format_place(by, unit);
}

std::string describe(const motion::Motion& motion, LengthUnit unit) {
  if (motion.degrees == 0) {
    return slide_of(motion.by, unit);
  }
  return fmt::format(
      "{}° about {}{}", format_number(motion.degrees), describe_direction(motion.axis),
      motion.by.norm() < tolerance::edge_noise / 2 ? "" : ", " + slide_of(motion.by, unit));
}

std::vector<std::string> broken_joints_of(const assembly::Tree& tree,
                                          const motion::Aftermath& aftermath) {
  std::map<std::tuple<motion::Tie::Kind, std::string, std::string>, std::size_t> counts;
  for (const motion::Tie& tie : aftermath.broken) {
    const auto [shaft, hole] =
        tie.shaft_moves ? std::pair(tie.mover, tie.stayer) : std::pair(tie.stayer, tie.mover);
    ++counts[{tie.kind, tree.part_at(shaft).name, tree.part_at(hole).name}];
  }
  std::vector<std::string> lines;
  for (const auto& [joint, count] : counts) {
    const auto& [kind, shaft, hole] = joint;
    lines.push_back(fmt::format("{}{} {} {}", count > 1 ? grouped(count) + " × " : "", shaft,
                                kind == motion::Tie::Kind::screw ? "through" : "in", hole));
  }
  return lines;
}

std::string following_holes_of(const assembly::Tree& tree, const motion::Aftermath& aftermath) {
  std::set<std::string> parts;
  for (const motion::FollowingHole& hole : aftermath.holes) {
    parts.insert(tree.part_at(hole.part).name);
  }
  return fmt::format("{} of {}", counted(aftermath.holes.size(), "hole"),
                     parts.size() == 1 ? *parts.begin() : counted(parts.size(), "part"));
}

std::string describe(const motion::Mounting& mounting, LengthUnit unit) {
  const std::string gap = mounting.offset == 0 ? ""
                                               : fmt::format(" It stands {} off the face.",
                                                             format_length(mounting.offset, unit));
  return (mounting.lined_up == 0 ? "No holes line up, so its middle is on the picked point."
          : mounting.holes == 1
              ? "Its hole lines up."
              : fmt::format("{} of its {} holes line up.", mounting.lined_up, mounting.holes)) +
         gap;
}

std::string summary_of(std::span<const Change> changes) {
  std::string text;
  for (std::size_t index = 0; index < assembly::change_names.size(); ++index) {
    const auto kind = static_cast<Change::Kind>(index);
    if (const std::size_t count = std::ranges::count(changes, kind, &Change::kind); count > 0) {
      text += text.empty() ? "" : ", ";
      text += kind == Change::Kind::conflict ? counted(count, "conflict")
              : kind == Change::Kind::kept   ? counted(count, "local move kept", "local moves kept")
                                             : fmt::format("{} {}", grouped(count), name_of(kind));
    }
  }
  return text.empty() ? "No part was added, removed, moved or reshaped" : text;
}

Colour colour_of(Change::Kind kind) {
  switch (kind) {
    case Change::Kind::conflict:
      return conflict_colour;
    case Change::Kind::added:
      return added_colour;
    case Change::Kind::moved:
      return moved_colour;
    case Change::Kind::reshaped:
      return reshaped_colour;
    default:
      return {};
  }
}

void colour_by(project::Looks& looks, const assembly::Tree& tree, std::span<const Change> changes) {
  // Of two changes to one use, its new shape matters more than its new place.
  std::map<RelationId, Colour> colours;
  for (const Change::Kind kind :
       {Change::Kind::moved, Change::Kind::reshaped, Change::Kind::added, Change::Kind::conflict}) {
    for (const Change& change : changes) {
      if (change.kind == kind) {
        colours[change.relation] = colour_of(kind);
      }
    }
  }

  apply(looks, tree, {0}, {.colour = unchanged_colour});
  for (const Occurrence occurrence : occurrences_placed_by(
           tree,
           [&](const assembly::Relation& relation) { return colours.contains(relation.id); })) {
    looks[occurrence].colour = colours[tree.relation(tree.use_of(occurrence)).id];
  }
}

void write_offsets_text(std::ostream& out, const assembly::Tree& tree, LengthUnit unit) {
  const std::vector<assembly::Offset> offsets = offsets_since_import(tree);
  out << (offsets.empty() ? "Nothing has moved since it was imported.\n"
                          : "Moved since import, along the axes of each one's parent:\n");
  for (const assembly::Offset& offset : offsets) {
    const std::string turn = format_turn(offset.turn());
    const std::size_t uses = linked_uses(tree, offset.occurrence);
    out << fmt::format("  {}  by {}{}{}\n", tree.path_of(offset.occurrence),
                       format_place(offset.shift(), unit), turn.empty() ? "" : ", turned " + turn,
                       uses > 1 ? fmt::format("  (in {} uses)", grouped(uses)) : "");
  }
}

void write_changes_text(std::ostream& out, std::span<const Change> changes) {
  for (const Change& change : changes) {
    out << on_one_line(fmt::format("{:<9} {}{}{}", name_of(change.kind), change.path,
                                   change.detail.empty() ? "" : "  ", change.detail))
        << '\n';
  }
  out << summary_of(changes) << ".\n";
}

}  // namespace maquette::report
