#include "app/commands/review/compare.hpp"

#include "app/commands/document.hpp"
#include "app/commands/reading.hpp"
#include "app/project/baselines.hpp"
#include "modeler/platform/files.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 4> report_flags{"--html", "--csv", "--markdown", "--junit"};

// A file, and perhaps an earlier state of it. An empty file stands for the open document.
struct SideName {
  fs::path file;
  std::optional<std::string> state = {};
};

// A file's own name may hold an @.
SideName side_named(const std::string& text) {
  std::error_code ignored;
  const std::size_t at = text.rfind('@');
  if (at == std::string::npos || fs::exists(text, ignored) ||
      (at > 0 && !fs::is_regular_file(text.substr(0, at), ignored))) {
    return {text};
  }
  return {text.substr(0, at), text.substr(at + 1)};
}

std::array<SideName, 2> sides_in(const Arguments& arguments, const Context& context) {
  const SideName first = side_named(arguments.text("OLD"));
  if (arguments.has("NEW") || context.document) {
    return {first, side_named(arguments.text("NEW"))};
  }
  if (!db::looks_like_project(first.file)) {
    throw Error("{}: give the revision to compare it with, too. Only a project can stand alone.",
                first.file.string());
  }
  return {SideName{first.file, first.state.value_or(std::string(project::source_state))},
          {first.file}};
}

std::shared_ptr<Document> document_at(const fs::path& file, const Arguments& arguments,
                                      const Context& context) {
  std::error_code ignored;
  if (context.document &&
      (file.empty() || fs::equivalent(file, context.document->file(), ignored))) {
    context.document->refresh(context);
    return context.document;
  }
  if (file.empty()) {
    throw Error("A side needs a file, as in pump.maq or pump.maq@3.");
  }
  return std::make_shared<Document>(
      Document::open(file, reading_from(arguments), context, db::Access::read));
}

ExitStatus run_compare(const Arguments& arguments, const Context& context) {
  const report::ComparisonStyle style{
      unit_from(arguments),
      arguments.has("--instructions") || is_of_own_changes(arguments, context),
      arguments.has("--strict"),
      arguments.has("--semicolons"),
      {.y_up = y_is_up(arguments)}};
  const std::array<SideName, 2> sides = sides_in(arguments, context);
  std::set<fs::path> outputs;
  for (const std::string_view flag : report_flags) {
    if (arguments.has(flag)) {
      if (!outputs.insert(fs::absolute(arguments.text(flag)).lexically_normal()).second) {
        throw Error("{} is named for two reports. Give each a file of its own.",
                    arguments.text(flag));
      }
      protect_report(arguments.text(flag),
                     std::array{sides[0].file, sides[1].file,
                                context.document ? context.document->file() : fs::path()});
    }
  }

  // Git gives this for the missing side of a file that is new or deleted.
  if (const auto* const missing = std::ranges::find(sides, fs::path("/dev/null"), &SideName::file);
      missing != sides.end() && !arguments.has("--json")) {
    context.out() << (missing == sides.begin() ? "The file is new" : "The file is deleted")
                  << ", so there is nothing to compare.\n";
    return ExitStatus::clean;
  }

  const project::Comparison comparison = comparison_for(arguments, context);
  write_comparison_files(comparison, arguments, style, context);
  const ExitStatus status = print_comparison(comparison, arguments, style, context);
  for (const std::string_view flag : report_flags) {
    if (arguments.has(flag) && !arguments.has("--json")) {
      context.out() << fmt::format("Wrote {}.\n", arguments.text(flag));
    }
  }
  return status;
}

}  // namespace

bool is_of_own_changes(const Arguments& arguments, const Context& context) {
  return sides_in(arguments, context)[0].state == project::source_state;
}

project::Comparison comparison_for(const Arguments& arguments, const Context& context) {
  const auto length_of = [&](std::string_view flag) {
    return arguments.has(flag) ? std::optional(arguments.length(flag, 0)) : std::nullopt;
  };
  const project::CompareOptions options{length_of("--tolerance"), length_of("--clearance"),
                                        arguments.has("--problems"), !arguments.has("--anyway")};
  const std::array<SideName, 2> sides = sides_in(arguments, context);
  const std::shared_ptr<Document> earlier = document_at(sides[0].file, arguments, context);
  const std::shared_ptr<Document> later =
      sides[1].file == sides[0].file ? earlier : document_at(sides[1].file, arguments, context);
  const auto revision_of = [&](const Document& document, const SideName& side) {
    return side.state ? state_of(document, *side.state, context) : present_state_of(document);
  };
  project::Revision before = revision_of(*earlier, sides[0]);
  project::Revision after = revision_of(*later, sides[1]);
  if (before.name == after.name && earlier != later) {
    before.name = "the old " + before.name;
    after.name = "the new " + after.name;
  }
  return compare_revisions(
      before, after, options,
      later->project() != nullptr || !before.is_of_a_project ? *later : *earlier, context);
}

void write_comparison_files(const project::Comparison& comparison, const Arguments& arguments,
                            const report::ComparisonStyle& style, const Context& context) {
  if (arguments.has("--html")) {
    write_file(arguments.text("--html"),
               comparison_html(comparison, style, context.progress, context.notice));
  }
  for (const auto& [flag, write] : {std::pair("--csv", &report::comparison_csv),
                                    {"--markdown", &report::comparison_markdown},
                                    {"--junit", &report::comparison_junit}}) {
    if (arguments.has(flag)) {
      write_file(arguments.text(flag), write(comparison, style));
    }
  }
}

ExitStatus print_comparison(const project::Comparison& comparison, const Arguments& arguments,
                            const report::ComparisonStyle& style, const Context& context) {
  if (arguments.has("--json")) {
    report::write_comparison_json(context.out(), comparison);
  } else {
    write_comparison_text(context.out(), comparison, style);
  }
  return comparison.needs_attention(style.strict) ? ExitStatus::needs_attention : ExitStatus::clean;
}

Command compare_command() {
  Command command{
      "compare",
      "Say what has changed between two revisions, and what that has broken or mended",
      "maquette compare pump-a.step pump-b.step --html changes.html\n\n"
      "A side is a file, a project, or an earlier state of a project: P.maq@12 for a step,\n"
      "P.maq@NAME for a baseline, P.maq@source for what its files say. A project alone is\n"
      "compared with its source. The status is 1 only for what is gained or newly unchecked.",
      {{"OLD", "", "The earlier revision, which is never changed", true},
       {"NEW", "", "The later one, likewise"},
       {"--tolerance", "MM", "A difference, an overlap or a gap no larger does not count (0.01)"},
       {"--clearance", "MM", "Gaps below this are findings too (the project's, or 0)"},
       {"--problems", "",
        "Judge as `problems` does: with screws and studies, without the intended"},
       {"--strict", "", "A finding that has grown worse fails too"},
       {"--anyway", "", "List the changes even if the two have nothing in common"},
       {"--instructions", "", "Word the changes as instructions for the designer"},
       {"--html", "OUT.html", "Write a report with pictures"},
       {"--csv", "OUT.csv", "Write the changes and the findings for a spreadsheet"},
       {"--markdown", "OUT.md", "Write a summary for a merge request"},
       {"--junit", "OUT.xml", "Write the problems as JUnit test cases"},
       semicolons_parameter,
       inches_parameter,
       up_parameter,
       json_parameter},
      run_compare,
      false};
  std::ranges::copy(reading_parameters, std::back_inserter(command.parameters));
  return command;
}

}  // namespace maquette::commands
