#include "app/report/problems/problems.hpp"

#include "app/report/csv_writer.hpp"
#include "app/report/json_writing.hpp"
#include "app/report/plain_text.hpp"
#include "app/report/problems/threads.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::report {
namespace {

using problems::Problem;
using problems::Rating;

// A spreadsheet's cell holds 32,767 characters.
constexpr std::size_t most_ids_in_a_cell = 1500;

std::optional<Vec3> point_of(const project::Review& review, const Problem& problem) {
  if (!problem.is_raised) {
    return review.report.findings[problem.findings.front()].verdict.point;
  }
  const auto place =
      project::place_of(review.mockup->tree(), review.records->raised.at(problem.id));
  return place ? std::optional<Vec3>((place->ends[0] + place->ends[1]) / 2) : std::nullopt;
}

void write_problem(std::ostream& out, const project::Review& review, const Problem& problem,
                   bool in_full, LengthUnit unit) {
  const project::Standing standing = review.standing_of(problem);
  const std::string extent = extent_of(problem);
  const bool is_decided = standing.status > project::Status::active || standing.lapsed;
  const bool is_disputed = project::is_disputed(thread_of(review, project::topic_of(problem)));
  const auto line = [&](std::string_view text) {
    out << "          " << on_one_line(text) << '\n';
  };
  out << on_one_line(fmt::format("{}  {}{}{}", to_hex(problem.id).substr(0, 8),
                                 problem.title.in(unit), extent.empty() ? "" : " (" + extent + ")",
                                 is_disputed  ? " [disputed]"
                                 : is_decided ? fmt::format(" [{}]", state_of(review, problem))
                                              : ""))
      << '\n';
  if (problem.rating == Rating::intended && !in_full) {
    return;
  }
  line(problem.why.in(unit));
  if (problem.suspect) {
    line("Suspect: " + review.mockup->tree().path_of(*problem.suspect));
  }
  if (const db::Decision* decision = standing.decision;
      decision != nullptr && !(decision->note + decision->assignee).empty()) {
    line((decision->assignee.empty()
              ? ""
              : "For " + decision->assignee + (decision->note.empty() ? "" : ": ")) +
         decision->note);
  }
  for (const auto& [id, comment] : thread_of(review, project::topic_of(problem))) {
    line(line_of(*comment));
  }
  for (const std::uint32_t index : in_full ? problem.findings : std::vector<std::uint32_t>()) {
    const interference::Finding& finding = review.report.findings[index];
    line(fmt::format("{}  {}: {} and {}", to_hex(finding.id).substr(0, 8),
                     heading_of(finding.verdict, unit),
                     side_of(*review.mockup, finding.a, finding.body_a),
                     side_of(*review.mockup, finding.b, finding.body_b)));
  }
}

}  // namespace

std::string_view label_of(const Problem& problem) {
  constexpr std::array<std::string_view, 3> labels{"Fault", "Doubt", "Intended"};
  return problem.is_raised ? "Raised" : labels.at(static_cast<std::size_t>(problem.rating));
}

std::string_view state_of(const project::Review& review, const Problem& problem) {
  const project::Standing standing = review.standing_of(problem);
  return problem.is_suppressed ? "suppressed"
         : standing.lapsed     ? "approval lapsed"
                               : name_of(standing.status);
}

std::string extent_of(const Problem& problem) {
  const std::string findings = counted(problem.findings.size(), "finding");
  return problem.findings.size() <= 1 ? ""
         : problem.places == 1        ? findings
         : problem.places == problem.findings.size()
             ? counted(problem.places, "place")
             : counted(problem.places, "place") + ", " + findings;
}

std::string problems_summary_of(const project::Review& review) {
  std::array<std::size_t, 3> counts{};
  for (const Problem& problem : review.problems) {
    const bool is_listed =
        problem.rating == Rating::intended ? !problem.is_suppressed : review.is_open(problem);
    counts.at(static_cast<std::size_t>(problem.rating)) += is_listed ? 1 : 0;
  }
  std::string text = fmt::format("{}, {}, {} intended", counted(counts[0], "fault"),
                                 counted(counts[1], "doubt"), grouped(counts[2]));
  for (const auto& [count, what] : {std::pair(review.count_approved_problems(), "approved"),
                                    {review.report.unchecked.size(), "not checked"}}) {
    text += count > 0 ? fmt::format(", {} {}", grouped(count), what) : "";
  }
  return text;
}

void write_problems_text(std::ostream& out, const project::Review& review, bool in_full,
                         bool with_suppressed, LengthUnit unit) {
  std::string_view last;
  for (const Problem& problem : review.problems) {
    if (with_suppressed || !problem.is_suppressed) {
      const std::string_view label = label_of(problem);
      if (std::exchange(last, label) != label) {
        out << label
            << (problem.is_raised                    ? " by hand"
                : problem.rating == Rating::intended ? ""
                                                     : "s")
            << '\n';
      }
      write_problem(out, review, problem, in_full, unit);
    }
  }
  write_check_remarks(out, review);
  out << problems_summary_of(review) << ", from "
      << counted(review.report.findings.size(), "finding") << ".\n";
}

void write_problems_list(std::ostream& out, const project::Review& review, bool with_suppressed) {
  write_list(out, "problems", [&](const auto& add) {
    for (const Problem& problem : review.problems) {
      if (problem.is_suppressed && !with_suppressed) {
        continue;
      }
      const project::Standing standing = review.standing_of(problem);
      const std::optional<Vec3> point = point_of(review, problem);
      Json ids = Json::array();
      for (const std::uint32_t index : problem.findings) {
        ids.push_back(to_hex(review.report.findings[index].id));
      }
      Json item{{"id", to_hex(problem.id)},
                {"verdict", name_of(problem.rating)},
                {"title", problem.title.in()},
                {"why", problem.why.in()},
                {"suspect",
                 problem.suspect ? Json(review.mockup->tree().path_of(*problem.suspect)) : Json()},
                {"findings", std::move(ids)},
                {"status", name_of(standing.status)},
                {"places", problem.places},
                {"point", point ? to_json(*point) : Json()},
                {"raised", problem.is_raised}};
      add_decision(item, standing);
      const project::Thread thread = thread_of(review, project::topic_of(problem));
      for (const auto& [id, comment] : thread) {
        item["comments"].push_back(json_of(id, *comment));
      }
      if (project::is_disputed(thread)) {
        item["disputed"] = true;
      }
      add(item);
    }
  });
}

std::string problems_csv(const project::Review& review, bool with_suppressed, bool semicolons) {
  CsvWriter sheet({"Id", "Verdict", "Problem", "Why", "Suspect", "Places", "X (mm)", "Y (mm)",
                   "Z (mm)", "Status", "Assignee", "Note", "Decided by", "Decided at", "Findings",
                   "Ids of the findings", "Reply key"},
                  semicolons);
  const assembly::Tree& tree = review.mockup->tree();
  for (const Problem& problem : review.problems) {
    if (problem.is_suppressed && !with_suppressed) {
      continue;
    }
    std::vector<std::string> ids;
    for (const std::uint32_t index :
         std::span(problem.findings).first(std::min(problem.findings.size(), most_ids_in_a_cell))) {
      ids.push_back(to_hex(review.report.findings[index].id));
    }
    std::map<std::string, CsvWriter::Cell> row{
        {"Id", to_hex(problem.id)},
        {"Verdict", std::string(name_of(problem.rating))},
        {"Problem", problem.title.in()},
        {"Why", problem.why.in()},
        {"Suspect", problem.suspect ? tree.path_of(*problem.suspect) : ""},
        {"Places", std::optional(static_cast<double>(problem.places))},
        {"Status", std::string(state_of(review, problem))},
        {"Findings", std::optional(static_cast<double>(problem.findings.size()))},
        {"Ids of the findings", fmt::format("{}{}", fmt::join(ids, " "),
                                            ids.size() < problem.findings.size() ? " …" : "")}};
    row["Reply key"] = encode(key_of(review, project::topic_of(problem), state_of(review, problem),
                                     review.standing_of(problem).decision));
    if (const std::optional<Vec3> point = point_of(review, problem)) {
      row.insert({{"X (mm)", std::optional(point->x())},
                  {"Y (mm)", std::optional(point->y())},
                  {"Z (mm)", std::optional(point->z())}});
    }
    if (const db::Decision* decision = review.standing_of(problem).decision) {
      row.insert({{"Assignee", decision->assignee},
                  {"Note", decision->note},
                  {"Decided by", decision->author},
                  {"Decided at", readable_time(decision->time)}});
    }
    sheet.add(row);
  }
  for (const interference::Unchecked& unchecked : review.report.unchecked) {
    sheet.add({{"Verdict", std::string("unchecked")},
               {"Why", unchecked.why},
               {"Suspect", tree.path_of(unchecked.occurrence)}});
  }
  return sheet.take();
}

}  // namespace maquette::report
