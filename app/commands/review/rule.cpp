#include "app/commands/document.hpp"
#include "app/commands/editing.hpp"
#include "app/project/review_edits.hpp"
#include "app/report/json.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

interference::Rule rule_from(const Arguments& arguments) {
  const std::span<const std::string> sets =
      arguments.texts(arguments.has("--ignore") ? "--ignore" : "--between");
  interference::Rule rule{
      .a = as_utf8(sets[0]), .b = as_utf8(sets[1]), .note = as_utf8(arguments.text("--note"))};
  if (arguments.has("--clearance")) {
    rule.clearance = arguments.length("--clearance", 0);
  }
  if (rule.clearance == 0) {
    throw Error("--clearance: a rule's clearance must be more than zero.");
  }
  return rule;
}

void list_rules(const db::Records& records, std::ostream& out) {
  for (const auto& [number, rule] : records.rules) {
    out << on_one_line(fmt::format("{:>3}  {}  {}", number, project::describe(rule), rule.note))
        << '\n';
  }
  out << (records.rules.empty() ? "No rules.\n" : "");
}

ExitStatus run_rule(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"--ignore", "--clearance", "--delete", "--json"});
  if (arguments.has("--clearance") != arguments.has("--between")) {
    throw Error("Give --clearance and --between together.");
  }

  if (arguments.has("--ignore") || arguments.has("--clearance") || arguments.has("--delete")) {
    return edit_project(arguments, context, [&](Edit& edit) {
      return arguments.has("--delete")
                 ? delete_rule(edit, arguments.count("--delete", 0, 1'000'000'000))
                 : add_rule(edit, rule_from(arguments));
    });
  }
  const db::Records records = project_for(arguments, context)->read_records();
  if (arguments.has("--json")) {
    report::write_rules_json(context.out(), records);
  } else {
    list_rules(records, context.out());
  }
  return ExitStatus::clean;
}

}  // namespace

Command rule_command() {
  return {"rule",
          "List, add or delete the rules that checks follow",
          "maquette rule pump.maq --clearance 2 --between /pump/guard \"coupling*\"",
          {project_parameter,
           {"--ignore", "PARTS",
            "Suppress findings between two sets: paths, name* or attribute=value", false, 2},
           {"--clearance", "MM", "Require this gap ..."},
           {"--between", "PARTS", "... between these two sets", false, 2},
           {"--note", "TEXT", "The reason for the rule"},
           {"--delete", "N", "Delete the rule of that number"},
           json_parameter},
          run_rule};
}

}  // namespace maquette::commands
