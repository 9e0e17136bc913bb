#include "app/report/moving/proposals.hpp"

#include "app/report/moving/motion_json.hpp"
#include "app/report/positions.hpp"
#include "app/report/sketches.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::report {
namespace {

using assembly::Tree;
using remedy::Plan;
using remedy::Proposal;
using remedy::Repair;

constexpr std::size_t most_listed = 3;

PlanHeading heading_of_repair(const Tree& tree, const Repair& repair, LengthUnit unit) {
  if (repair.neighbour != 0) {
    return {repair.kind == Repair::Kind::drill ? "Drill a hole" : "Cut a pocket",
            "for " + tree.step_of(tree.use_of(repair.neighbour))};
  }
  if (repair.kind == Repair::Kind::push) {
    return {"Push a face back", slide_of(repair.by, unit)};
  }
  if (repair.kind != Repair::Kind::move) {
    return {repair.kind == Repair::Kind::drill ? "Drill a hole" : "Open the hole",
            "Ø" + format_length(repair.diameter, unit)};
  }
  return {repair.holes == 1 ? "Move the hole" : fmt::format("Move {} holes", repair.holes),
          slide_of(repair.by, unit)};
}

PlanHeading heading_of_dimension(const Tree& tree, const feature::Tweak& tweak, LengthUnit unit) {
  const assembly::Bom& bom = tree.bom();
  const std::optional<sketch::Sketch> sketch =
      tweak.parameter ? std::nullopt
                      : feature::history_of(*std::ranges::find(bom.parts, tweak.part,
                                                               &assembly::Part::id))[tweak.feature]
                            .sketch;
  const std::string_view meaning = sketch ? meaning_of(*sketch, tweak.key) : "";
  const double scale = tweak.measure == Measure::length ? millimetres_in(unit) : 1;
  return {
      name_of(tweak, bom) + (meaning.empty() ? "" : fmt::format(" ({})", meaning)),
      format_number(tweak.from / scale, 6) + " to " + value_text(tweak.to, tweak.measure, unit)};
}

std::string and_more(std::size_t all) {
  return all > 1 ? fmt::format(" and {} more", grouped(all - 1)) : "";
}

void add_cost(Json& item, const Proposal& proposal) {
  item.update({{"contacts_lost", proposal.outcome.contacts_lost},
               {"clearances_broken", proposal.outcome.clearances_broken()},
               {"misfits_brought", proposal.outcome.misfits_brought()}});
}

Json json_of(const Tree& tree, const remedy::Move& move) {
  return {{"path", tree.path_of(move.nodes.front())},
          {"with", paths_json_of(tree, std::span(move.nodes).subspan(1))},
          {"by", to_json(move.motion.by)},
          {"turn", turn_json_of(move.motion)}};
}

Json json_of(const Tree& tree, const remedy::DimensionChange& change) {
  const feature::Tweak& tweak = change.tweak;
  return {{"path", tree.path_of(change.node)},
          {"name", name_of(tweak, tree.bom())},
          {"parameter", tweak.parameter ? Json(name_of(tweak, tree.bom())) : Json()},
          {"feature", feature::history_of(tree.part_at(change.node))[tweak.feature].name},
          {"dimension", tweak.key},
          {"from", rounded(tweak.from)},
          {"to", rounded(tweak.to)}};
}

Json json_of(const Tree& tree, const Repair& repair) {
  return {{"path", tree.path_of(repair.node)},
          {"kind", remedy::repair_names.at(static_cast<std::size_t>(repair.kind))},
          {"by", to_json(repair.by)},
          {"diameter", rounded(repair.diameter)},
          {"holes", repair.holes},
          {"actions", repair.words}};
}

Json json_of(const Tree& tree, const remedy::ScrewChange& change) {
  return {{"paths", paths_json_of(tree, change.screws)},
          {"designation", change.designation},
          {"length", rounded(change.length)}};
}

Json json_of(const Tree& tree, const interference::Finding& finding) {
  return {{"kind", name_of(finding.verdict.kind)},
          {"a", tree.path_of(finding.a)},
          {"b", tree.path_of(finding.b)},
          {"figure", rounded(finding.verdict.figure)}};
}

Json json_of(const Tree& tree, const Proposal& proposal) {
  const auto list = [&](const auto& items) {
    Json all = Json::array();
    for (const auto& item : items) {
      all.push_back(json_of(tree, item));
    }
    return all;
  };
  const auto& [plan, outcome, distance, looks_bought] = proposal;
  return {{"steps", steps_of(tree, plan)},
          {"moves", list(plan.moves)},
          {"edits", list(plan.repairs)},
          {"change", plan.dimension ? json_of(tree, *plan.dimension) : Json()},
          {"screws", list(plan.screws)},
          {"only_here", plan.only_here},
          {"cleared", outcome.cleared},
          {"lessened", outcome.lessened},
          {"left", outcome.left},
          {"other_problems_cleared", outcome.other_problems_cleared},
          {"brought", list(outcome.brought)},
          {"parts_moved", outcome.parts_moved},
          {"parts_changed", outcome.parts_changed},
          {"contacts_lost", outcome.contacts_lost}};
}

}  // namespace

PlanHeading heading_of(const Tree& tree, const Plan& plan, LengthUnit unit) {
  if (!plan.repairs.empty()) {
    return heading_of_repair(tree, plan.repairs.front(), unit);
  }
  if (plan.dimension) {
    return heading_of_dimension(tree, plan.dimension->tweak, unit);
  }
  if (!plan.screws.empty()) {
    return {"Use " + plan.screws.front().designation, ""};
  }
  std::size_t nodes = 0;
  for (const remedy::Move& move : plan.moves) {
    nodes += move.nodes.size();
  }
  return {tree.step_of(tree.use_of(plan.subject())) + and_more(nodes),
          describe(plan.moves.front().motion, unit)};
}

std::vector<std::string> steps_of(const Tree& tree, const Plan& plan, LengthUnit unit,
                                  bool whole_paths) {
  const auto name = [&](assembly::Occurrence node) {
    return whole_paths ? tree.path_of(node) : tree.step_of(tree.use_of(node));
  };
  std::vector<std::string> steps;
  for (const Repair& repair : plan.repairs) {
    const auto [what, amount] = heading_of_repair(tree, repair, unit);
    steps.push_back(fmt::format("{} in {}{}: {}.", what, name(repair.node),
                                repair.uses == 0 ? "" : ", in this use only", amount));
  }
  if (plan.dimension) {
    const auto [what, amount] = heading_of_dimension(tree, plan.dimension->tweak, unit);
    steps.push_back(
        fmt::format("Change {} of {} from {}.", what, name(plan.dimension->node), amount));
  }
  for (const remedy::ScrewChange& change : plan.screws) {
    steps.push_back(fmt::format("Use {} in place of {}{}.", change.designation,
                                name(change.screws.front()), and_more(change.screws.size())));
  }

  std::map<std::string, assembly::Occurrences> by_words;
  for (const auto& [nodes, motion] : plan.moves) {
    const std::string pivot =
        motion.degrees == 0 ? "" : ", turning about " + format_place(motion.about, unit);
    std::ranges::copy(nodes, std::back_inserter(by_words[describe(motion, unit) + pivot]));
  }
  for (const auto& [words, nodes] : by_words) {
    steps.push_back(fmt::format("Move {}{} by {}{}.", name(nodes.front()), and_more(nodes.size()),
                                words, plan.only_here ? ", in this use only" : ""));
  }
  return steps;
}

std::string cost_of(const Proposal& proposal) {
  const remedy::Outcome& outcome = proposal.outcome;
  const std::size_t all = outcome.cleared + outcome.lessened + outcome.left;
  std::string gain = all == 1 ? "Clears it"
                     : outcome.cleared == all
                         ? fmt::format("Clears all {} findings", grouped(all))
                         : fmt::format("Clears {} of the problem's {} findings",
                                       grouped(outcome.cleared), grouped(all));
  if (outcome.lessened > 0) {
    gain += fmt::format(", lessens {}", grouped(outcome.lessened));
  }
  if (outcome.other_problems_cleared > 0) {
    gain += ", and " +
            counted(outcome.other_problems_cleared, "other problem goes", "other problems go");
  }
  std::vector<std::string> costs;
  for (const auto& [count, one, many] :
       {std::tuple(outcome.parts_moved, "part moves", "parts move"),
        {outcome.parts_changed, "part changes", "parts change"},
        {outcome.contacts_lost, "contact opens", "contacts open"}}) {
    if (count > 0) {
      costs.push_back(counted(count, one, many));
    }
  }
  return fmt::format("{}. {}.", gain, fmt::join(costs, ", "));
}

std::vector<std::string> drawbacks_of(const Tree& tree, const Proposal& proposal, LengthUnit unit) {
  const std::span<const interference::Finding> brought = proposal.outcome.brought;
  std::vector<std::string> lines;
  for (const interference::Finding& finding :
       brought.first(std::min(brought.size(), most_listed))) {
    lines.push_back(fmt::format("New: {} ({} and {}).", heading_of(finding.verdict, unit),
                                tree.step_of(tree.use_of(finding.a)),
                                tree.step_of(tree.use_of(finding.b))));
  }
  if (brought.size() > most_listed) {
    lines.push_back(
        fmt::format("It brings {}.", counted(brought.size() - most_listed, "more finding")));
  }
  if (proposal.edits_what_looks_bought) {
    lines.emplace_back("The part looks like a supplier's model. If it is bought, mark it so.");
  }
  return lines;
}

void write_resolution_text(std::ostream& out, const Tree& tree,
                           const remedy::Resolution& resolution, LengthUnit unit) {
  if (!resolution.proposals.empty()) {
    out << "Proposals, the best first"
        << (resolution.clearance > 0 ? fmt::format(". Each leaves a gap of {}",
                                                   format_length(resolution.clearance, unit))
                                     : "")
        << ":\n";
  }
  int number = 0;
  for (const Proposal& proposal : resolution.proposals) {
    std::vector<std::string> lines = steps_of(tree, proposal.plan, unit);
    lines.push_back(cost_of(proposal));
    std::ranges::move(drawbacks_of(tree, proposal, unit), std::back_inserter(lines));
    out << fmt::format("{:>3}  {}\n", ++number, fmt::join(lines, "\n     "));
  }
  out << resolution.remark << (resolution.remark.empty() ? "" : "\n");
}

void write_resolution_json(std::ostream& out, const Tree& tree,
                           const remedy::Resolution& resolution) {
  // Three lists have the proposals that do just one thing, and "proposals" has all.
  Json moves = Json::array();
  Json changes = Json::array();
  Json edits = Json::array();
  Json all = Json::array();
  for (const Proposal& proposal : resolution.proposals) {
    const Plan& plan = proposal.plan;
    all.push_back(json_of(tree, proposal));
    if (plan.moves.size() + plan.repairs.size() + (plan.dimension ? 1 : 0) != 1 ||
        !plan.screws.empty()) {
      continue;
    }
    Json item = plan.dimension       ? json_of(tree, *plan.dimension)
                : plan.moves.empty() ? json_of(tree, plan.repairs.front())
                                     : json_of(tree, plan.moves.front());
    item["parts"] =
        plan.moves.empty() ? proposal.outcome.parts_changed : proposal.outcome.parts_moved;
    add_cost(item, proposal);
    if (!plan.moves.empty()) {
      item.update({{"distance", rounded(proposal.distance)}, {"only_here", plan.only_here}});
    }
    (plan.dimension ? changes : plan.moves.empty() ? edits : moves).push_back(std::move(item));
  }
  out << '{';
  for (const auto& [name, items] : {std::pair("proposals", &all),
                                    {"moves", &moves},
                                    {"changes", &changes},
                                    {"edits", &edits}}) {
    write_list(out, name,
               [&, list = items](const auto& add) { std::ranges::for_each(*list, add); });
    out << ",\n ";
  }
  out << "\"clearance\": " << to_text(resolution.clearance)
      << ", \"remark\": " << to_text(resolution.remark) << "}\n";
}

}  // namespace maquette::report
