// A comparison as plain text and as Markdown.
#include "modeler/base/text.hpp"
#include "app/report/comparison/formats.hpp"

#include <fmt/format.h>

#include <ostream>

namespace maquette::report {
namespace {

constexpr std::size_t most_markdown_items = 60;

// A name must not become a link, a mention, a formula or a piece of the table.
std::string in_markdown(std::string_view text) {
  std::string safe;
  for (const char letter : on_one_line(text)) {
    if (letter == '@' || letter == '#') {
      safe += letter;
      safe += "&#8203;";
    } else {
      safe += std::string_view("\\`*_[]<>|~&$!").find(letter) != std::string_view::npos ? "\\" : "";
      safe += letter;
    }
  }
  return safe;
}

std::string markdown_list(std::size_t count, const std::function<std::string(std::size_t)>& item) {
  std::string text;
  for (std::size_t at = 0; at < std::min(count, most_markdown_items); ++at) {
    text += item(at);
  }
  return count > most_markdown_items ? fmt::format("{}\nThe CSV report lists {} more.\n", text,
                                                   grouped(count - most_markdown_items))
                                     : text;
}

}  // namespace

void write_comparison_text(std::ostream& out, const Comparison& comparison,
                           const ComparisonStyle& style) {
  const compare::Differences& differences = comparison.differences;
  const auto line = [&](const std::string& text) { out << on_one_line(text) << '\n'; };
  line(fmt::format("From {} to {}", comparison.names[0], comparison.names[1]));
  std::ranges::for_each(remarks_on(comparison, style.unit), line);
  for (std::size_t at = 0; at < differences.changes.size(); ++at) {
    const compare::Change& change = differences.changes[at];
    const std::string summary = full_summary_of(differences, change, style.unit);
    line(
        fmt::format("{:>3}. {:<9} {}", at + 1, name_of(change.kind), path_in(differences, change)));
    if (style.as_instructions) {
      for (const std::string& step : instructions_for(differences, change, style.unit)) {
        line("       " + step);
      }
    } else if (summary != name_of(change.kind)) {
      line("       " + summary);
    }
  }
  for (const project::ProblemTrend& problem : comparison.problems) {
    line(fmt::format("{}: {}", label_of(comparison, problem),
                     comparison.problem_of(problem).title.in(style.unit)));
    line("  " + causes_of(comparison, problem, style.unit) + '.');
    for (const std::string& finding : findings_of(comparison, problem, style.unit)) {
      line("    " + finding);
    }
  }
  for (const std::string& part : unchecked_in(comparison)) {
    line("Not checked: " + part);
  }
  line(fmt::format("{}. {}.", changes_counted(differences), trends_counted(comparison)));
}

std::string comparison_markdown(const Comparison& comparison, const ComparisonStyle& style) {
  const compare::Differences& differences = comparison.differences;
  std::string text = fmt::format(
      "## From {} to {}\n\n**{}.** {}. {}.\n", in_markdown(comparison.names[0]),
      in_markdown(comparison.names[1]),
      comparison.needs_attention(style.strict) ? "It needs attention" : "Nothing new is broken",
      changes_counted(differences), trends_counted(comparison));
  for (const std::string& remark : remarks_on(comparison, style.unit)) {
    text += fmt::format("\n{}\n", in_markdown(remark));
  }

  text += comparison.problems.empty() ? "" : "\n### What it breaks and mends\n\n";
  text += markdown_list(comparison.problems.size(), [&](std::size_t at) {
    const project::ProblemTrend& problem = comparison.problems[at];
    std::string item = fmt::format("- **{}:** {}. {}.\n", label_of(comparison, problem),
                                   in_markdown(comparison.problem_of(problem).title.in(style.unit)),
                                   in_markdown(causes_of(comparison, problem, style.unit)));
    for (const std::string& finding : findings_of(comparison, problem, style.unit)) {
      item += fmt::format("  - {}\n", in_markdown(finding));
    }
    return item;
  });

  const std::vector<std::string> unchecked = unchecked_in(comparison);
  text += unchecked.empty() ? "" : "\n### Not checked\n\n";
  text += markdown_list(unchecked.size(),
                        [&](std::size_t at) { return "- " + in_markdown(unchecked[at]) + '\n'; });

  text += differences.changes.empty()
              ? ""
              : "\n### Changes\n\n| No. | Change | Part | What |\n| --- | --- | --- | --- |\n";
  return as_utf8(
      text + markdown_list(differences.changes.size(), [&](std::size_t at) {
        const compare::Change& change = differences.changes[at];
        return fmt::format(
            "| {} | {} | {} | {} |\n", at + 1, name_of(change.kind),
            in_markdown(path_in(differences, change)),
            in_markdown(
                style.as_instructions
                    ? fmt::format("{}",
                                  fmt::join(instructions_for(differences, change, style.unit), " "))
                    : full_summary_of(differences, change, style.unit)));
      }));
}

}  // namespace maquette::report
