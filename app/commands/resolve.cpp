#include "app/commands/editing.hpp"
#include "app/report/json.hpp"
#include "app/report/positions.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

void apply_first(const Arguments& given, const Context& context, const assembly::Tree& tree,
                 const motion::Proposal& proposal) {
  Arguments arguments;
  arguments["--only-here"].resize(proposal.only_here ? 1 : 0);
  const auto done = apply_edit(arguments, context, [&](Editing& editing) {
    if (editing.tree().bom() != tree.bom()) {
      throw Error("Someone has edited the project meanwhile, so nothing was moved. Try again.");
    }
    return editing.move(proposal.node, proposal.motion);
  });
  if (!given.has("--json")) {
    say_done(context, done);
  }
}

ExitStatus run(const Arguments& arguments, const Context& context) {
  const std::optional<double> clearance = arguments.has("--clearance")
                                              ? std::optional(arguments.length("--clearance", 0))
                                              : std::nullopt;
  if (arguments.has("--apply") && !context.document) {
    project_for({{"PROJECT", {arguments.text("FILE")}}},
                context);  // It says why that is no project.
  }
  Context open = context;
  open.document = document_for(arguments, context);
  const auto review =
      open.document->review_with(arguments.texts("ID"), context, clearance.value_or(0));
  const assembly::Tree& tree = review->mockup->tree();
  const interference::Finding& finding =
      review->report.findings[find_findings(*review, arguments.texts("ID")).front()];
  const motion::Resolution resolution =
      open.document->resolve(*review, finding, clearance, context);

  const bool applies = arguments.has("--apply") && !resolution.proposals.empty();
  if (applies) {
    apply_first(arguments, open, tree, resolution.proposals.front());
  }
  if (arguments.has("--json")) {
    report::write_resolution_json(context.out(), tree, resolution);
  } else if (!applies) {
    report::write_resolution_text(context.out(), tree, resolution, unit_from(arguments));
  } else if (!resolution.remark.empty()) {
    context.notice(resolution.remark);
  }
  return resolution.proposals.empty() ? ExitStatus::needs_attention : ExitStatus::clean;
}

}  // namespace

Command resolve_command() {
  return {"resolve",
          "Propose the shortest moves that clear a finding",
          "maquette resolve pump.maq e3f9a1c0 --apply",
          {file_parameter,
           {"ID", "", "As `check` lists it, or any unique start of it", true},
           {"--clearance", "MM", "The gap to leave (that of the last check, or of a rule)"},
           {"--apply", "", "Make the first move"},
           inches_parameter,
           json_parameter},
          run};
}

}  // namespace maquette::commands
