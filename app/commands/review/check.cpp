
#include "app/commands/document.hpp"
#include "app/commands/review/limits.hpp"
#include "app/commands/team/sharding.hpp"
#include "app/report/csv.hpp"
#include "app/report/html.hpp"
#include "app/report/json.hpp"
#include "app/report/plain_text.hpp"
#include "app/report/problems/problems.hpp"
#include "modeler/platform/files.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

// The flags outrank the project's limits.
void take_limits(const Arguments& arguments, const db::Records& records,
                 interference::Settings& settings) {
  settings.limits.tolerance = arguments.length("--tolerance", records.tolerance);
  settings.limits.clearance = arguments.length("--clearance", records.clearance);
  const interference::FitLimits limits = limits_from(arguments, records.limits);
  settings.fit_up = !arguments.has("--only") || arguments.text("--only") == "fit-up"
                        ? std::optional(limits)
                        : std::nullopt;
}

interference::Settings settings_from(const Arguments& arguments, bool wants_problems) {
  const std::string only = arguments.text("--only");
  if (arguments.has("--only") && only != "interference" && only != "fit-up" &&
      only != "fasteners") {
    throw Error("--only: '{}' is no family of checks. Use 'interference', 'fit-up' or 'fasteners'.",
                only);
  }
  arguments.allow_one_of({"--within", "--between"});
  arguments.allow_one_of({"--shard", "--gather", "--fresh"});
  for (const char* flag :
       {"--within", "--between", "--pose", "--bodies", "--only", "--html", "--csv", "--json"}) {
    arguments.allow_one_of({"--shard", flag});
  }
  arguments.allow_one_of({"--summary", "--csv"});
  arguments.allow_one_of({"--summary", "--html"});

  interference::Settings settings;
  settings.limits.figures = !arguments.has("--summary") || wants_problems;
  settings.interference = only.empty() || only == "interference";
  settings.fasteners = only == "fasteners" || (only.empty() && wants_problems);
  settings.problems = wants_problems;
  take_limits(arguments, {},
              settings);  // Better to learn of a bad one now than after a long import.
  settings.contacts = arguments.has("--contacts");
  settings.volumes = arguments.has("--volumes");
  settings.threads = arguments.count("--threads", 0, 4096);
  return settings;
}

interference::Scope scope_from(const Arguments& arguments, const assembly::Tree& tree) {
  interference::Scope scope;
  scope.bodies = arguments.has("--bodies");
  if (arguments.has("--within")) {
    scope.within = tree.find(arguments.text("--within"));
  } else if (arguments.has("--between")) {
    scope.within = tree.find(arguments.texts("--between")[0]);
    scope.against = tree.find(arguments.texts("--between")[1]);
    if (scope.against == scope.within) {
      throw Error("--between: both paths are the same. Use --within to check inside one assembly.");
    }
  }
  return scope;
}

ExitStatus run_shard(const Arguments& arguments, const Context& context,
                     interference::Settings settings) {
  const project::Shard shard = shard_from(arguments);
  const std::shared_ptr<Document> document = unread_document_for(arguments, context);
  document->tree();
  take_limits(arguments, *document->records(), settings);
  const bool has_checked = check_shard(*document, settings.limits, shard, context);
  const bool has_proved =
      settings.problems && prove_shard(*document, settings.limits.tolerance, shard, context);
  return say_shard_done(arguments, context, has_checked || has_proved);
}

ExitStatus check_and_report(const Arguments& arguments, const Context& context,
                            bool wants_problems) {
  interference::Settings settings = settings_from(arguments, wants_problems);
  const bool y_up = y_is_up(arguments);
  if (arguments.has("--shard")) {
    return run_shard(arguments, context, settings);
  }
  const std::shared_ptr<Document> document = document_for(arguments, context);
  take_limits(arguments, *document->records(), settings);
  settings.scope = scope_from(arguments, document->mockup()->tree());
  for (const char* flag : {"--csv", "--html"}) {
    if (arguments.has(flag)) {
      protect(arguments.text(flag), *document);
    }
  }

  if (arguments.has("--gather")) {
    gather_check(*document, settings.limits, wants_problems, shards_to_gather(arguments), context);
  }
  const auto review = arguments.has("--pose")
                          ? document->check_pose(arguments.text("--pose"), settings, context)
                          : document->check(settings, arguments.has("--fresh"), context);
  const bool suppressed = arguments.has("--suppressed");
  if (arguments.has("--csv")) {
    write_file(arguments.text("--csv"),
               wants_problems
                   ? report::problems_csv(*review, suppressed, arguments.has("--semicolons"))
                   : report::check_csv(*review, suppressed, arguments.has("--semicolons"),
                                       context.progress));
  }
  if (arguments.has("--html")) {
    const report::HtmlOptions options{document->file().filename(),
                                      {.y_up = y_up},
                                      unit_from(arguments),
                                      suppressed,
                                      document->edits()};
    write_file(arguments.text("--html"),
               report::check_html(*review, options, context.progress, context.notice));
  }

  if (arguments.has("--json")) {
    report::write_check_json(context.out(), *review, suppressed);
  } else {
    if (!wants_problems) {
      report::write_check_text(context.out(), *review, suppressed, unit_from(arguments));
    } else if (arguments.has("--summary")) {
      context.out() << report::problems_summary_of(*review) << ".\n";
    } else {
      report::write_problems_text(context.out(), *review, arguments.has("--findings"), suppressed,
                                  unit_from(arguments));
    }
    for (const char* flag : {"--csv", "--html"}) {
      context.out() << (arguments.has(flag) ? fmt::format("Wrote {}.\n", arguments.text(flag))
                                            : "");
    }
  }
  const bool is_strict = arguments.has("--strict");
  const bool needs_attention = wants_problems ? !review->report.unchecked.empty() ||
                                                    review->count_open_problems() > 0 ||
                                                    (is_strict && review->needs_attention(true))
                                              : review->needs_attention(is_strict);
  return needs_attention ? ExitStatus::needs_attention : ExitStatus::clean;
}

ExitStatus run_check(const Arguments& arguments, const Context& context) {
  return check_and_report(arguments, context, false);
}

ExitStatus run_problems(const Arguments& arguments, const Context& context) {
  return check_and_report(arguments, context, true);
}

}  // namespace

Command check_command() {
  return {"check",
          "Find what collides, and what does not line up",
          "maquette check pump.step --clearance 0.5",
          {file_parameter,
           {"--only", "interference|fit-up|fasteners", "One family of checks (the first two)"},
           {"--tolerance", "MM",
            "An overlap or gap no larger than this is a contact (the project's, or 0.01)"},
           {"--clearance", "MM", "Also report gaps below this (the project's, or 0)"},
           hole_offset_parameter,
           hole_tilt_parameter,
           face_gap_parameter,
           {"--contacts", "", "List contacts too"},
           {"--volumes", "", "Compute each clash's volume"},
           {"--within", "PATH", "Only pairs inside this subassembly"},
           {"--between", "PATH", "Only pairs with one part under each of two paths", false, 2},
           {"--pose", "NAME", "Check the product in this saved pose"},
           {"--bodies", "", "Also check each part's bodies against each other"},
           {"--summary", "", "Counts only: no depths, and no list of findings"},
           {"--fresh", "", "Ignore stored pair results"},
           {"--strict", "", "Thread overlaps fail the check too"},
           {"--threads", "N", "Use at most this many cores (all)"},
           shard_parameter,
           gather_parameter,
           {"--suppressed", "", "List what rules ignore too"},
           {"--html", "OUT.html", "Write a report with pictures"},
           {"--csv", "OUT.csv", "Write the findings for a spreadsheet"},
           semicolons_parameter,
           inches_parameter,
           up_parameter,
           json_parameter},
          run_check};
}

Command problems_command() {
  Command command{
      "problems", "Say what is really wrong: all checks, grouped by cause, the worst first",
      "maquette problems pump.maq --html review.html", check_command().parameters, run_problems};
  const std::map<std::string_view, std::string_view> helps{
      {"--only", "One family of checks (all three)"},
      {"--summary", "Counts only"},
      {"--strict", "What is intended fails too, unless it is approved"},
      {"--csv", "Write the problems for a spreadsheet"}};
  for (Parameter& parameter : command.parameters) {
    if (const auto help = helps.find(parameter.name); help != helps.end()) {
      parameter.help = help->second;
    }
  }
  command.parameters.insert(
      command.parameters.begin() + 1,
      {"--findings", "", "List each problem's findings, and why each intended thing is"});
  return command;
}

}  // namespace maquette::commands
