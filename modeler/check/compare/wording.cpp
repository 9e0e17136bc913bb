#include "modeler/check/compare/wording.hpp"

#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::compare {
namespace {

using Action = Detail::Action;
using Thing = Detail::Thing;

// A summary names so many details, and counts the rest.
constexpr std::size_t most_details_named = 8;

// A mass counts as changed beyond this share.
constexpr double mass_noise = 1e-4;

std::string figure_in(double length, LengthUnit unit) {
  return format_number(length / millimetres_in(unit), unit == LengthUnit::inch ? 4 : 3);
}

std::string size_text(Thing thing, double size, LengthUnit unit) {
  const std::string figure = figure_in(size, unit);
  return thing == Thing::round     ? "R" + figure
         : thing == Thing::chamfer ? figure + " × 45°"
         : thing == Thing::slot    ? figure + " wide"
                                   : "Ø" + figure;
}

// "3 holes Ø8", "round R2".
std::string subject_of(const Detail& detail, LengthUnit unit) {
  constexpr std::array<std::string_view, 10> names{
      "hole", "boss", "slot", "pocket", "rib", "round", "chamfer", "end face", "face", "surface"};
  const std::string_view name = names.at(static_cast<std::size_t>(detail.thing));
  const bool is_counted = detail.count > 1 || detail.thing == Thing::hole ||
                          (detail.thing == Thing::face && detail.action != Action::offset);
  return (is_counted ? counted(detail.count, name, detail.thing == Thing::boss ? "bosses" : "")
                     : std::string(name)) +
         (detail.size > 0 ? ' ' + size_text(detail.thing, detail.size, unit) : "");
}

// "6 mm along Z", or "5 mm (3, 4, 0)".
std::string way_of(const Vec3& shift, LengthUnit unit) {
  const std::string direction = format_direction(shift.normalized());
  return direction.find(',') == std::string::npos
             ? fmt::format("{} along {}", format_length(shift.norm(), unit), direction)
             : fmt::format("{} ({}, {}, {})", format_length(shift.norm(), unit),
                           figure_in(shift.x(), unit), figure_in(shift.y(), unit),
                           figure_in(shift.z(), unit));
}

std::string side_of(const Detail& detail, const Mat3& turn) {
  const std::string direction = format_direction(turn * detail.shift);
  return detail.count > 1 || direction.size() > 2
             ? ""
             : fmt::format(" on the {}{} side", direction.size() == 1 ? "+" : "", direction);
}

std::string instruction_for(const Detail& detail, const Pose& shown_from_part, LengthUnit unit) {
  const Mat3& turn = shown_from_part.linear;
  const std::string subject = subject_of(detail, unit);
  const std::string amount = format_length(std::abs(detail.amount), unit);
  const std::string place =
      fmt::format("{} {}", detail.count > 1 ? "one is at" : "at",
                  format_place((shown_from_part * detail.point * 100).array().rint() / 100, unit));
  switch (detail.action) {
    case Action::added:
      return fmt::format("Add {} ({}).", subject, place);
    case Action::removed:
      return fmt::format("Remove {} ({}).", subject, place);
    case Action::moved:
      return fmt::format("Move {} by {} (afterwards {}).", subject,
                         way_of(turn * detail.shift, unit), place);
    case Action::resized:
      return fmt::format(
          "Change {} to {}{} ({}).", subject, size_text(detail.thing, detail.amount, unit),
          detail.shift.isZero() ? "" : ", and move it " + way_of(turn * detail.shift, unit), place);
    case Action::offset:
      return fmt::format("Move {}{} {} by {} (afterwards {}).", subject, side_of(detail, turn),
                         detail.amount > 0 ? "outwards" : "inwards", amount, place);
    case Action::deepened:
      return fmt::format("Make {} {} {} (afterwards {}).", subject, amount,
                         detail.amount > 0 ? "deeper" : "shallower", place);
    default:
      return fmt::format("Reshape {} by up to {} ({}). The part's STEP export has the new shape.",
                         subject, amount, place);
  }
}

// "3 mm along X, turned 90° about Z".
std::string motion_text(const Vec3& shift, const Mat3& turn, double tolerance, LengthUnit unit) {
  const bool is_mirrored = turn.determinant() < 0;
  const std::string turned = is_mirrored ? "mirrored" : describe_turn(turn);
  std::vector<std::string> pieces;
  if (shift.norm() > tolerance / 2 || turned.empty()) {
    pieces.push_back("moved " + way_of(shift, unit));
  }
  if (!turned.empty()) {
    pieces.push_back(is_mirrored ? turned : "turned " + turned);
  }
  return fmt::format("{}", fmt::join(pieces, " and "));
}

std::string holder_of(const assembly::Tree& tree, Occurrence node) {
  return tree.path_of(tree.parent_of(node));
}

std::string parts_under(const assembly::Tree& tree, Occurrence node) {
  std::size_t count = 0;
  tree.walk(node, [&](const assembly::Tree::Visit& at) {
    count += at.level > 0 && tree.children(at.use.part).empty() ? 1 : 0;
    return true;
  });
  return count == 0 ? "" : " with " + counted(count, "part");
}

// "it", or the uses as their assembly calls them: "bolt:2, bolt:3".
std::string steps_of(const Differences& differences, const Change& change) {
  const bool is_old = change.kind == Change::Kind::removed;
  const assembly::Tree& tree = (is_old ? differences.before : differences.after)->tree();
  std::vector<std::string> steps;
  for (const Change& one : by_places(differences, change)) {
    steps.push_back(
        tree.step_of(tree.use_of(is_old ? one.uses.front().before : one.uses.front().after)));
  }
  return steps.size() == 1 ? "it" : fmt::format("{}", fmt::join(steps, ", "));
}

// "plate", or "plate, rod".
std::string names_in(const assembly::Tree& tree, const Change& change) {
  std::set<std::uint32_t> seen;
  std::vector<std::string> steps;
  for (const Change::Use& use : change.uses) {
    if (const assembly::Use own = tree.use_of(use.after); seen.insert(own.relation).second) {
      steps.push_back(tree.step_of(own));
    }
  }
  return fmt::format("{}", fmt::join(steps, ", "));
}

// A CAD system changes a part or a subassembly in all its uses, unless it is copied first.
std::optional<std::string> copying_for(const Differences& differences, const Change& change) {
  const assembly::Tree& tree = differences.before->tree();
  const bool is_in_holder =
      change.kind == Change::Kind::moved || change.kind == Change::Kind::removed;
  if (change.kind == Change::Kind::added || change.kind == Change::Kind::regrouped) {
    return std::nullopt;
  }
  std::set<Occurrence> nodes;
  for (const Change::Use& use : change.uses) {
    nodes.insert(is_in_holder ? tree.parent_of(use.before) : use.before);
  }
  const Occurrence first = *nodes.begin();
  if (nodes.size() >= tree.uses_of(first)) {
    return std::nullopt;
  }
  return fmt::format("This is for {} of the {} uses of {}, so copy that first for {}{}.",
                     nodes.size(), tree.uses_of(first), tree.part_at(first).name,
                     tree.path_of(first), nodes.size() > 1 ? " and its like" : "");
}

std::string or_none(const std::string& value) {
  return value.empty() ? "none" : value;
}

std::string shape_summary(const Differences& differences, const Change& change, LengthUnit unit) {
  const assembly::Tree& tree = differences.after->tree();
  const Occurrence node = change.uses.front().after;
  if (!change.reshaping) {
    return tree.part_at(node).model ? "has a shape now" : "has no shape any more";
  }
  const std::vector<Detail>& details = change.reshaping->details;
  std::vector<std::string> pieces;
  for (const Detail& detail :
       std::span(details).first(std::min(details.size(), most_details_named))) {
    pieces.push_back(describe(detail, tree.world_from(node).linear, unit));
  }
  if (details.size() > pieces.size()) {
    pieces.push_back(counted(details.size() - pieces.size(), "more change"));
  }
  return fmt::format("{}", fmt::join(pieces, "; "));
}

}  // namespace

std::string describe(const Detail& detail, const Mat3& turn, LengthUnit unit) {
  const std::string subject = subject_of(detail, unit);
  const std::string amount = format_length(std::abs(detail.amount), unit);
  switch (detail.action) {
    case Action::added:
      return subject + " added";
    case Action::removed:
      return subject + " removed";
    case Action::moved:
      return subject + " moved " + way_of(turn * detail.shift, unit);
    case Action::resized:
      return fmt::format(
          "{} → {}{}", subject, size_text(detail.thing, detail.amount, unit),
          detail.shift.isZero() ? "" : ", moved " + way_of(turn * detail.shift, unit));
    case Action::offset:
      return fmt::format("{} {}{}{}", subject, detail.amount > 0 ? "+" : "-", amount,
                         side_of(detail, turn));
    case Action::deepened:
      return fmt::format("{} {} {}", subject, amount, detail.amount > 0 ? "deeper" : "shallower");
    default:
      return fmt::format("{} changed by up to {}", subject, amount);
  }
}

const std::string& name_in(const Differences& differences, const Change& change) {
  const auto [before, after] = change.uses.front();
  return (after != no_occurrence ? differences.after->tree().part_at(after)
                                 : differences.before->tree().part_at(before))
      .name;
}

std::string path_in(const Differences& differences, const Change& change) {
  const auto [before, after] = change.uses.front();
  return after != no_occurrence ? differences.after->tree().path_of(after)
                                : differences.before->tree().path_of(before);
}

std::string summary_of(const Differences& differences, const Change& change, LengthUnit unit) {
  const assembly::Tree& old_tree = differences.before->tree();
  const assembly::Tree& new_tree = differences.after->tree();
  const auto [before, after] = change.uses.front();
  switch (change.kind) {
    case Change::Kind::reshaped:
      return shape_summary(differences, change, unit);
    case Change::Kind::moved:
      return motion_text(change.shift, change.turn, differences.tolerance, unit) +
             parts_under(new_tree, after);
    case Change::Kind::added:
      return "added" + parts_under(new_tree, after);
    case Change::Kind::removed:
      return "removed" + parts_under(old_tree, before);
    case Change::Kind::renamed:
      return "was " + old_tree.part_at(before).name;
    case Change::Kind::regrouped:
      return "was in " + holder_of(old_tree, before);
    default:
      std::vector<std::string> pieces;
      for (const Change::Value& value : change.values) {
        pieces.push_back(
            fmt::format("{} {} → {}", value.name, or_none(value.before), or_none(value.after)));
      }
      return fmt::format("{}", fmt::join(pieces, "; "));
  }
}

std::optional<Vec2> kilograms_of(const Differences& differences, const Change& change) {
  if (change.kind != Change::Kind::reshaped && change.kind != Change::Kind::edited) {
    return std::nullopt;
  }
  const auto weight_in = [](const assembly::Mockup& mockup, Occurrence node) {
    return mockup.weight(mockup.tree().use_of(node).part);
  };
  const assembly::Weight was = weight_in(*differences.before, change.uses.front().before);
  const assembly::Weight is = weight_in(*differences.after, change.uses.front().after);
  return was.known > 0 && is.known > 0 && was.unknown + is.unknown == 0 &&
                 std::abs(is.kilograms - was.kilograms) > mass_noise * was.kilograms
             ? std::optional(Vec2(was.kilograms, is.kilograms))
             : std::nullopt;
}

std::string figures_of(const Differences& differences, const Change& change, LengthUnit unit) {
  std::vector<std::string> pieces;
  if (change.reshaping && change.reshaping->added > 0.0) {
    pieces.push_back(format_volume(change.reshaping->added.value_or(0), unit) + " added");
  }
  if (change.reshaping && change.reshaping->removed > 0.0) {
    pieces.push_back(format_volume(change.reshaping->removed.value_or(0), unit) + " removed");
  }
  if (const std::optional<Vec2> mass = kilograms_of(differences, change)) {
    pieces.push_back(format_mass(mass->x(), unit) + " → " + format_mass(mass->y(), unit));
  }
  return fmt::format("{}", fmt::join(pieces, ", "));
}

namespace {

std::vector<std::string> steps_for(const Differences& differences, const Change& change,
                                   LengthUnit unit) {
  const assembly::Tree& tree = differences.after->tree();
  const auto [before, after] = change.uses.front();
  const std::string& name = name_in(differences, change);
  std::vector<std::string> lines;
  switch (change.kind) {
    case Change::Kind::reshaped:
      for (const Detail& detail :
           change.reshaping ? change.reshaping->details : std::vector<Detail>()) {
        lines.push_back(instruction_for(detail, tree.part_at(after).datum.inverse(), unit));
      }
      return lines.empty()
                 ? std::vector{fmt::format("{} {}.", name, summary_of(differences, change))}
                 : lines;
    case Change::Kind::moved: {
      const Pose above = tree.frame_above(after).inverse();
      const Mat3 turn = above.linear * change.turn * above.linear.transpose();
      if (const std::string turned = describe_turn(turn); !turned.empty()) {
        lines.push_back(
            fmt::format("Turn it {}, through {}.", turned,
                        format_place(above * Vec3(change.centroid - change.shift), unit)));
      }
      if (change.shift.norm() > differences.tolerance / 2 || lines.empty()) {
        lines.push_back(fmt::format("Move {} {}.", steps_of(differences, change),
                                    way_of(above.linear * change.shift, unit)));
      }
      return lines;
    }
    case Change::Kind::added:
      for (const Change& one : by_places(differences, change)) {
        const Occurrence node = one.uses.front().after;
        const Pose place = tree.frame_above(node).inverse() * tree.frame_of(node);
        const std::string turned = describe_turn(place.linear);
        lines.push_back(fmt::format("Add it to {}, with its origin at {}{}.", holder_of(tree, node),
                                    format_place(place.origin, unit),
                                    turned.empty() ? "" : ", turned " + turned));
      }
      return lines;
    case Change::Kind::removed:
      return {fmt::format("Delete {}.", steps_of(differences, change))};
    case Change::Kind::renamed:
      return {
          fmt::format("Rename {} to {}.", differences.before->tree().part_at(before).name, name)};
    case Change::Kind::regrouped:
      return {fmt::format("Take {} from {} into {}{}, with no move.", names_in(tree, change),
                          holder_of(differences.before->tree(), before),
                          differences.earlier_of[tree.parent_of(after)] == no_occurrence
                              ? "a new subassembly "
                              : "",
                          holder_of(tree, after))};
    default:
      for (const Change::Value& value : change.values) {
        lines.push_back(fmt::format("Set its {} to {}.", value.name, or_none(value.after)));
      }
      return lines;
  }
}

}  // namespace

std::vector<std::string> instructions_for(const Differences& differences, const Change& change,
                                          LengthUnit unit) {
  std::vector<std::string> lines = steps_for(differences, change, unit);
  if (const std::optional<std::string> copying = copying_for(differences, change)) {
    lines.insert(lines.begin(), *copying);
  }
  return lines;
}

std::vector<std::string> remarks_on(const Differences& differences, LengthUnit unit) {
  std::vector<std::string> remarks;
  if (const double factor = differences.unit_factor; factor != 1) {
    remarks.push_back(
        fmt::format("The new product is {} times as {}, so one of the files has the wrong unit. "
                    "The old one was "
                    "scaled to fit.",
                    format_number(std::max(factor, 1 / factor)), factor > 1 ? "large" : "small"));
  }
  if (differences.has_another_origin) {
    remarks.push_back(fmt::format(
        "The whole product has another origin: it is {}. The rest is compared without that.",
        motion_text(differences.origin.origin, differences.origin.linear, differences.tolerance,
                    unit)));
  }
  return remarks;
}

}  // namespace maquette::compare
