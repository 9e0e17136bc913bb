#include "app/report/moving/removal.hpp"

#include "app/report/moving/motion_json.hpp"
#include "app/report/positions.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::report {
namespace {

// Like parts are counted, in the order in which they first come: "4 × screw M5, nut M8".
std::string counted_by_name(const assembly::Tree& tree, const assembly::Occurrences& nodes) {
  std::vector<std::pair<assembly::Occurrence, std::size_t>> kinds;
  for (const assembly::Occurrence node : nodes) {
    const auto known = std::ranges::find(kinds, tree.part_at(node).name, [&](const auto& kind) {
      return tree.part_at(kind.first).name;
    });
    ++(known != kinds.end() ? *known : kinds.emplace_back(node, 0)).second;
  }
  std::vector<std::string> items(kinds.size());
  std::ranges::transform(kinds, items.begin(), [&](const auto& kind) {
    return kind.second == 1 ? tree.step_of(tree.use_of(kind.first))
                            : fmt::format("{} × {}", kind.second, tree.part_at(kind.first).name);
  });
  return fmt::format("{}", fmt::join(items, ", "));
}

}  // namespace

std::string verdict_of(const assembly::Tree& tree, const motion::Removal& removal,
                       LengthUnit unit) {
  const std::string way = describe_direction(removal.direction);
  if (!removal.stop) {
    return fmt::format("It slides out along {}: nothing {}is in its way{}", way,
                       removal.tight.empty() ? "" : "more ",
                       removal.tight.empty() ? "." : " than what holds it now.");
  }
  return fmt::format(
      "It does not come out along {}: {} {} runs into {}.", way,
      removal.stop->after > 0 ? "after " + format_length(removal.stop->after, unit) + ','
                              : "at once,",
      tree.step_of(tree.use_of(removal.stop->mover)), tree.path_of(removal.stop->obstacle));
}

std::vector<std::string> holds_of(const assembly::Tree& tree, const motion::Removal& removal,
                                  LengthUnit unit) {
  std::vector<std::string> lines;
  lines.reserve(removal.tight.size());
  for (const auto& [mover, other, verdict] : removal.tight) {
    const std::string name = tree.step_of(tree.use_of(mover.occurrence));
    lines.push_back(
        verdict.cause == interference::Cause::thread
            ? fmt::format("{} has to be unscrewed from {}.", name, tree.path_of(other.occurrence))
            : fmt::format("{} overlaps {} by {} from the start.", name,
                          tree.path_of(other.occurrence), format_length(verdict.figure, unit)));
  }
  std::ranges::sort(lines);
  return lines;
}

std::string verdict_of(const motion::WayOut& way) {
  if (way.legs.empty()) {
    return "No way out was found, even with other parts taken off.";
  }
  if (!way.is_free()) {
    return fmt::format("It comes out only if {} off first.",
                       counted(way.in_the_way.size(), "other part comes", "other parts come"));
  }
  return way.screws.empty() ? "It comes out."
                            : fmt::format("It comes out once {} undone.",
                                          counted(way.screws.size(), "screw is", "screws are"));
}

std::vector<std::string> steps_of(const assembly::Tree& tree, const motion::WayOut& way,
                                  LengthUnit unit) {
  std::vector<std::string> steps;
  if (!way.screws.empty()) {
    steps.push_back(fmt::format("Undo {}{}.", counted_by_name(tree, way.screws),
                                way.nuts_and_washers.empty()
                                    ? ""
                                    : ", with " + counted_by_name(tree, way.nuts_and_washers)));
  } else if (!way.nuts_and_washers.empty()) {
    steps.push_back(fmt::format("Undo {}.", counted_by_name(tree, way.nuts_and_washers)));
  }
  if (!way.in_the_way.empty()) {
    steps.push_back(fmt::format("Take off {}.", counted_by_name(tree, way.in_the_way)));
  }
  for (const motion::Motion& leg : way.legs) {
    const std::string with = &leg == way.legs.data() && !way.carried.empty()
                                 ? ", with " + counted_by_name(tree, way.carried)
                                 : "";
    if (way.is_unscrewed && &leg == way.legs.data()) {
      steps.push_back(fmt::format("Unscrew it by {}.", slide_of(leg.by, unit)));
    } else if (leg.degrees != 0) {
      steps.push_back(fmt::format("Turn it by {} through {}{}.", describe(leg, unit),
                                  format_place(leg.about, unit), with));
    } else {
      steps.push_back(&leg == &way.legs.back()
                          ? fmt::format("Slide it out along {}{}.",
                                        describe_direction(leg.by.normalized()), with)
                          : fmt::format("Slide it by {}{}.", slide_of(leg.by, unit), with));
    }
  }
  return steps;
}

void write_removal_json(std::ostream& out, const assembly::Tree& tree,
                        const motion::Removal& removal) {
  Json all{{"free", !removal.stop},
           {"along", to_json(removal.direction)},
           {"way_out", rounded(removal.way_out)},
           {"stop", nullptr},
           {"tight", Json::array()}};
  if (const std::optional<motion::Stop>& stop = removal.stop) {
    all["stop"] = {{"after", rounded(stop->after)},
                   {"part", tree.path_of(stop->mover)},
                   {"obstacle", tree.path_of(stop->obstacle)},
                   {"point", to_json(stop->point)}};
  }
  for (const auto& [mover, other, verdict] : removal.tight) {
    all["tight"].push_back({{"part", tree.path_of(mover.occurrence)},
                            {"in", tree.path_of(other.occurrence)},
                            {"cause", name_of(verdict.cause)},
                            {"depth", rounded(verdict.figure)}});
  }
  out << to_text(all) << '\n';
}

void write_way_out_json(std::ostream& out, const assembly::Tree& tree, const motion::WayOut& way) {
  Json all{{"free", way.is_free()},
           {"screws", paths_json_of(tree, way.screws)},
           {"nuts_and_washers", paths_json_of(tree, way.nuts_and_washers)},
           {"carried", paths_json_of(tree, way.carried)},
           {"in_the_way", paths_json_of(tree, way.in_the_way)},
           {"legs", Json::array()}};
  for (const motion::Motion& leg : way.legs) {
    all["legs"].push_back({{"by", to_json(leg.by)}, {"turn", turn_json_of(leg)}});
  }
  out << to_text(all) << '\n';
}

}  // namespace maquette::report
