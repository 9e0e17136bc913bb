#include "app/report/comparison/words.hpp"

#include "app/report/wording.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::report {
namespace {

using project::Trend;

constexpr std::size_t most_causes_named = 3;
constexpr std::size_t most_findings_named = 6;

}  // namespace

std::string changes_counted(const compare::Differences& differences) {
  std::map<compare::Change::Kind, std::size_t> counts;
  for (const compare::Change& change : differences.changes) {
    ++counts[change.kind];
  }
  std::vector<std::string> pieces;
  pieces.reserve(counts.size());
  for (const auto& [kind, count] : counts) {
    pieces.push_back(fmt::format("{} {}", grouped(count), name_of(kind)));
  }
  return pieces.empty() ? "No changes" : fmt::format("{}", fmt::join(pieces, ", "));
}

std::string trends_counted(const Comparison& comparison) {
  std::vector<std::string> pieces;
  for (const Trend trend : {Trend::gained, Trend::worsened, Trend::lost}) {
    if (const std::size_t count = comparison.count(trend); count > 0) {
      pieces.push_back(fmt::format(
          "{} {}", pieces.empty() ? counted(count, "finding") : grouped(count), name_of(trend)));
    }
  }
  if (pieces.empty()) {
    pieces.emplace_back("No finding is gained or lost");
  }
  if (!comparison.conflicts.empty()) {
    pieces.push_back(counted(comparison.conflicts.size(), "conflict"));
  }
  if (!comparison.unchecked.empty()) {
    pieces.push_back(grouped(comparison.unchecked.size()) + " not checked");
  }
  return fmt::format("{}", fmt::join(pieces, ", "));
}

std::string full_summary_of(const compare::Differences& differences, const compare::Change& change,
                            LengthUnit unit) {
  std::string more = figures_of(differences, change, unit);
  if (change.uses.size() > 1) {
    more += (more.empty() ? "" : "; ") + (change.kind == compare::Change::Kind::regrouped
                                              ? "with " + grouped(change.uses.size() - 1) + " more"
                                              : counted(change.uses.size(), "use"));
  }
  return summary_of(differences, change, unit) + (more.empty() ? "" : " (" + more + ")");
}

std::string_view label_of(const Comparison& comparison, const project::ProblemTrend& problem) {
  if (problem.trend == Trend::lost) {
    return problem.is_in_part ? "Partly mended" : "Mended";
  }
  const auto count_of = [&](const auto& holds) {
    return std::ranges::count_if(problem.findings,
                                 [&](std::size_t at) { return holds(comparison.findings[at]); });
  };
  if (count_of(std::mem_fn(&project::FindingTrend::has_lapsed)) == std::ssize(problem.findings)) {
    return "Approval lapsed";
  }
  return problem.trend == Trend::gained ? "New"
         : count_of([](const project::FindingTrend& one) { return one.trend == Trend::gained; }) > 0
             ? "Partly new"
             : "Worse";
}

std::string causes_of(const Comparison& comparison, const project::ProblemTrend& problem,
                      LengthUnit unit) {
  const compare::Differences& differences = comparison.differences;
  std::vector<std::string> pieces;
  for (const std::size_t at :
       std::span(problem.causes).first(std::min(problem.causes.size(), most_causes_named))) {
    const compare::Change& change = differences.changes[at];
    pieces.push_back(fmt::format("change {} ({}: {})", at + 1, name_in(differences, change),
                                 summary_of(differences, change, unit)));
  }
  if (problem.causes.size() > pieces.size()) {
    pieces.push_back("and " + grouped(problem.causes.size() - pieces.size()) + " more");
  }
  return pieces.empty()
             ? "No listed change of its own parts explains it"
             : fmt::format("{} by {}", problem.trend == Trend::lost ? "Mended" : "Caused",
                           fmt::join(pieces, ", "));
}

std::string describe(const Comparison& comparison, const project::FindingTrend& finding,
                     LengthUnit unit) {
  const interference::Finding& own = comparison.finding_of(finding);
  const assembly::Mockup& mockup = *comparison.review_of(finding.trend).mockup;
  std::string was;
  if (finding.has_lapsed) {
    was = " (was approved)";
  } else if (finding.is_further) {
    was = " (at a further place, " +
          format_place((own.verdict.point * 10).array().rint() / 10, unit) + ")";
  } else if (finding.trend == Trend::worsened && finding.earlier) {
    const interference::Verdict& then = comparison.before.report.findings[*finding.earlier].verdict;
    was = fmt::format(" (was {})", amount_of(then.kind, then.figure, unit));
  }
  return fmt::format("{}{}: {} and {}", heading_of(own.verdict, unit), was,
                     side_of(mockup, own.a, own.body_a), side_of(mockup, own.b, own.body_b));
}

std::vector<std::string> findings_of(const Comparison& comparison,
                                     const project::ProblemTrend& problem, LengthUnit unit) {
  std::vector<std::string> lines;
  for (const std::size_t at :
       std::span(problem.findings).first(std::min(problem.findings.size(), most_findings_named))) {
    lines.push_back(describe(comparison, comparison.findings[at], unit));
  }
  if (problem.findings.size() > lines.size()) {
    lines.push_back("and " + counted(problem.findings.size() - lines.size(), "more finding"));
  }
  return lines;
}

std::vector<std::string> unchecked_in(const Comparison& comparison) {
  std::vector<std::string> lines;
  lines.reserve(comparison.unchecked.size());
  for (const interference::Unchecked& part : comparison.unchecked) {
    lines.push_back(comparison.after.mockup->tree().path_of(part.occurrence) + ": " + part.why);
  }
  return lines;
}

std::vector<std::string> remarks_on(const Comparison& comparison, LengthUnit unit) {
  std::vector<std::string> remarks = remarks_on(comparison.differences, unit);
  if (const std::size_t old =
          comparison.after.report.unchecked.size() - comparison.unchecked.size();
      old > 0) {
    remarks.push_back(
        fmt::format("{} could not be checked, but no change is near. `maquette check` says why.",
                    counted(old, "part")));
  }
  for (const assembly::Change& conflict : comparison.conflicts) {
    remarks.push_back(fmt::format("Conflict at {}: {}.", conflict.path, conflict.detail));
  }
  return remarks;
}

}  // namespace maquette::report
