// A comparison for other programs: JSON, CSV and JUnit XML.
#include "app/report/comparison/formats.hpp"
#include "app/report/csv_writer.hpp"
#include "app/report/json_writing.hpp"
#include "app/report/markup.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::report {
namespace {

using project::Trend;

std::string path_or_none(const assembly::Mockup& mockup, assembly::Occurrence node) {
  return node == compare::no_occurrence ? "" : mockup.tree().path_of(node);
}

Json json_of_use(const compare::Differences& differences, const compare::Change::Use& use) {
  const auto or_nothing = [](const std::string& path) {
    return path.empty() ? Json() : Json(path);
  };
  return {{"old", or_nothing(path_or_none(*differences.before, use.before))},
          {"new", or_nothing(path_or_none(*differences.after, use.after))}};
}

Json json_of_change(const compare::Differences& differences, const compare::Change& change,
                    std::size_t at) {
  Json item{
      {"number", at + 1}, {"kind", name_of(change.kind)}, {"name", name_in(differences, change)}};
  item.update(json_of_use(differences, change.uses.front()));
  item["summary"] = summary_of(differences, change);
  if (change.kind == compare::Change::Kind::moved) {
    item.update({{"distance", rounded(change.shift.norm())},
                 {"angle", rounded(change.degrees())},
                 {"shift", to_json(change.shift)}});
  }
  if (const auto& shape = change.reshaping) {
    item.update(
        {{"volume_added", or_null(shape->added)}, {"volume_removed", or_null(shape->removed)}});
    for (const compare::Detail& detail : shape->details) {
      item["details"].push_back(
          describe(detail, differences.after->tree().world_from(change.uses.front().after).linear));
    }
  }
  if (const std::optional<Vec2> mass = kilograms_of(differences, change)) {
    item["mass"] = {mass->x(), mass->y()};
  }
  for (const compare::Change::Value& value : change.values) {
    item["values"].push_back({{"name", value.name}, {"old", value.before}, {"new", value.after}});
  }
  for (const compare::Change::Use& use : std::span(change.uses).subspan(1)) {
    item["other_uses"].push_back(json_of_use(differences, use));
  }
  item["instructions"] = instructions_for(differences, change);
  return item;
}

std::vector<std::size_t> numbers_of(std::vector<std::size_t> places) {
  for (std::size_t& place : places) {
    ++place;
  }
  return places;
}

Json json_of_trend(const Comparison& comparison, const project::FindingTrend& one) {
  const project::Review& review = comparison.review_of(one.trend);
  Json item = json_of(review, one.finding);
  item["causes"] = numbers_of(one.causes);
  if (one.has_lapsed) {
    item["lapsed"] = true;
  }
  if (one.is_further) {
    item["further"] = true;
  }
  if (one.trend == Trend::worsened && one.earlier) {
    item["was"] = rounded(comparison.before.report.findings[*one.earlier].verdict.figure);
  }
  return item;
}

void add_rows(CsvWriter& csv, const compare::Differences& differences,
              const compare::Change& change, std::size_t at) {
  std::map<std::string, CsvWriter::Cell> row{
      {"Change", std::to_string(at + 1)},
      {"Kind", std::string(name_of(change.kind))},
      {"Name", name_in(differences, change)},
      {"What", summary_of(differences, change)},
      {"Instructions", fmt::format("{}", fmt::join(instructions_for(differences, change), " "))}};
  if (change.kind == compare::Change::Kind::moved) {
    row.insert({{"Distance (mm)", std::optional(change.shift.norm())},
                {"Angle (deg)", std::optional(change.degrees())}});
  } else if (change.reshaping) {
    row.insert({{"Volume added (mm3)", change.reshaping->added},
                {"Volume removed (mm3)", change.reshaping->removed}});
  }
  for (const auto& [before, after] : change.uses) {
    row["Old"] = path_or_none(*differences.before, before);
    row["New"] = path_or_none(*differences.after, after);
    csv.add(row);
  }
}

// XML has no way to hold a control character, nor the two last code points of the basic plane.
std::string in_xml(std::string_view text) {
  std::string safe;
  for (const char32_t code : code_points(text)) {
    append_utf8(safe,
                (code < ' ' && code != '\n') || code == 0xFFFE || code == 0xFFFF ? ' ' : code);
  }
  return safe;
}

}  // namespace

void write_comparison_json(std::ostream& out, const Comparison& comparison) {
  const compare::Differences& differences = comparison.differences;
  out << '{';
  for (const bool is_of_structure : {false, true}) {
    write_list(out, is_of_structure ? "other_changes" : "changes", [&](const auto& add) {
      for (std::size_t at = 0; at < differences.changes.size(); ++at) {
        if ((differences.changes[at].kind > compare::Change::Kind::renamed) == is_of_structure) {
          for (const compare::Change& one : by_places(differences, differences.changes[at])) {
            add(json_of_change(differences, one, at));
          }
        }
      }
    });
    out << ",\n ";
  }
  for (const Trend trend : {Trend::gained, Trend::worsened, Trend::lost}) {
    write_list(out, name_of(trend), [&](const auto& add) {
      for (const project::FindingTrend& one : comparison.findings) {
        if (one.trend == trend) {
          add(json_of_trend(comparison, one));
        }
      }
    });
    out << ",\n ";
  }
  write_list(out, "problems", [&](const auto& add) {
    for (const project::ProblemTrend& one : comparison.problems) {
      const problems::Problem& problem = comparison.problem_of(one);
      Json item{{"trend", name_of(one.trend)},
                {"in_part", one.is_in_part},
                {"verdict", name_of(problem.rating)},
                {"title", problem.title.in()},
                {"why", problem.why.in()},
                {"causes", numbers_of(one.causes)}};
      for (const std::size_t at : one.findings) {
        item["findings"].push_back(to_hex(comparison.finding_of(comparison.findings[at]).id));
      }
      add(item);
    }
  });
  out << ",\n ";
  write_list(out, "unchecked", [&](const auto& add) {
    for (const interference::Unchecked& part : comparison.unchecked) {
      add({{"path", differences.after->tree().path_of(part.occurrence)}, {"why", part.why}});
    }
  });
  out << ",\n \"origin\": "
      << to_text(differences.has_another_origin ? Json(to_rows(differences.origin)) : Json())
      << ", \"unit_factor\": " << to_text(differences.unit_factor)
      << ",\n \"remarks\": " << to_text(remarks_on(comparison, {})) << "}\n";
}

std::string comparison_csv(const Comparison& comparison, const ComparisonStyle& style) {
  const compare::Differences& differences = comparison.differences;
  CsvWriter csv({"Change", "Kind", "Name", "Old", "New", "What", "Distance (mm)", "Angle (deg)",
                 "Volume added (mm3)", "Volume removed (mm3)", "Instructions"},
                style.semicolons);
  for (const std::string& remark : remarks_on(comparison, {})) {
    csv.add({{"Kind", "remark"}, {"What", remark}});
  }
  for (std::size_t at = 0; at < differences.changes.size(); ++at) {
    for (const compare::Change& change : by_places(differences, differences.changes[at])) {
      add_rows(csv, differences, change, at);
    }
  }
  for (const project::ProblemTrend& problem : comparison.problems) {
    for (const std::size_t at : problem.findings) {
      const project::FindingTrend& one = comparison.findings[at];
      csv.add({{"Change", fmt::format("{}", fmt::join(numbers_of(one.causes), " "))},
               {"Kind", fmt::format("finding {}", name_of(one.trend))},
               {"Name", comparison.problem_of(problem).title.in()},
               {"What", describe(comparison, one, {})}});
    }
  }
  for (const std::string& part : unchecked_in(comparison)) {
    csv.add({{"Kind", "not checked"}, {"What", part}});
  }
  return csv.take();
}

std::string comparison_junit(const Comparison& comparison, const ComparisonStyle& style) {
  Html cases;
  std::size_t count = 0;
  std::size_t failures = 0;
  const auto add = [&](std::string_view group, const std::string& name, const Html& content) {
    // A server takes cases of one name for one case.
    cases += html("  <testcase classname=\"{}\" name=\"{}. {}\">{}</testcase>\n", group,
                  std::to_string(++count), on_one_line(name), content);
  };
  add("changes", changes_counted(comparison.differences), {});
  for (const project::ProblemTrend& problem : comparison.problems) {
    const bool fails = std::ranges::any_of(problem.findings, [&](std::size_t at) {
      const Trend trend = comparison.findings[at].trend;
      return trend == Trend::gained || (style.strict && trend == Trend::worsened);
    });
    failures += fails ? 1 : 0;
    const std::string causes = causes_of(comparison, problem, style.unit);
    const std::string lines = fmt::format(
        "{}.\n{}", causes, fmt::join(findings_of(comparison, problem, style.unit), "\n"));
    add(name_of(problem.trend), comparison.problem_of(problem).title.in(style.unit),
        fails ? html(R"(<failure message="{}">{}</failure>)", on_one_line(causes), lines)
              : html("<system-out>{}</system-out>", lines));
  }
  for (const std::string& part : unchecked_in(comparison)) {
    add("unchecked", part, html(R"(<error message="It could not be checked."/>)"));
  }
  return in_xml(
      html("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
           "<testsuite name=\"From {} to {}\" tests=\"{}\" failures=\"{}\" errors=\"{}\">\n"
           "{}</testsuite>\n",
           comparison.names[0], comparison.names[1], std::to_string(count),
           std::to_string(failures), std::to_string(comparison.unchecked.size()), cases)
          .source);
}

}  // namespace maquette::report
