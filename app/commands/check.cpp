#include "app/commands/command.hpp"
#include "app/commands/document.hpp"
#include "app/report/json.hpp"
#include "app/report/plain_text.hpp"

namespace maquette::commands {
namespace {

interference::Settings settings_from(const Arguments& arguments) {
  const std::string only = arguments.text("--only");
  if (only == "fit-up") {
    throw Error("--only: this version has no fit-up checks, only interference.");
  }
  if (arguments.has("--only") && only != "interference") {
    throw Error("--only: '{}' is no family of checks. Use 'interference'.", only);
  }
  if (arguments.has("--within") && arguments.has("--between")) {
    throw Error("Give either --within or --between, not both.");
  }

  interference::Settings settings;
  settings.limits.tolerance = arguments.length("--tolerance", settings.limits.tolerance);
  settings.limits.clearance = arguments.length("--clearance", settings.limits.clearance);
  settings.limits.figures = !arguments.has("--summary");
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

ExitStatus run(const Arguments& arguments, const Context& context) {
  interference::Settings settings = settings_from(arguments);
  Document document = Document::open(arguments.text("FILE"), arguments.text("--encoding"), context);
  settings.scope = scope_from(arguments, document.mockup()->tree());

  const report::Review review = document.check(settings, arguments.has("--fresh"), context);
  const auto write = arguments.has("--json") ? report::write_check_json : report::write_check_text;
  write(context.out(), review);
  return review.needs_attention(arguments.has("--strict")) ? ExitStatus::needs_attention
                                                           : ExitStatus::clean;
}

}  // namespace

Command check_command() {
  return {"check",
          "Find clashes, contacts and tight clearances",
          "maquette check pump.step --clearance 0.5",
          {file_parameter,
           {"--only", "FAMILY", "One family of checks: interference"},
           {"--tolerance", "MM", "An overlap or gap no larger than this is a contact (0.01)"},
           {"--clearance", "MM", "Also report gaps below this (0)"},
           {"--contacts", "", "List contacts too"},
           {"--volumes", "", "Compute each clash's volume"},
           {"--within", "PATH", "Only pairs inside this subassembly"},
           {"--between", "PATH", "Only pairs with one part under each of two paths", false, 2},
           {"--bodies", "", "Also check each part's bodies against each other"},
           {"--summary", "", "Counts only: no depths, and no list of findings"},
           {"--fresh", "", "Ignore stored pair results"},
           {"--strict", "", "Thread overlaps fail the check too"},
           {"--threads", "N", "Use at most this many cores (all)"},
           json_parameter,
           encoding_parameter},
          run};
}

}  // namespace maquette::commands
