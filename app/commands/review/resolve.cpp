#include "app/commands/editing.hpp"
#include "app/commands/parse.hpp"
#include "app/commands/part/modelling.hpp"
#include "app/report/features.hpp"
#include "app/report/json.hpp"
#include "app/report/positions.hpp"

#include <ostream>
#include <sstream>

namespace maquette::commands {
namespace {

void apply_first(const Arguments& given, const Context& context, const assembly::Tree& tree,
                 const remedy::Proposal& proposal) {
  Arguments arguments;
  arguments.set_flag("--only-here", proposal.only_here);
  const project::Edited edited = apply_edit(arguments, context, [&](Edit& edit) {
    if (edit.tree().bom() != tree.bom()) {
      throw Error("Someone has edited the project meanwhile, so nothing was moved. Try again.");
    }
    return project::move(edit, proposal.node, proposal.motion);
  });
  if (!given.has("--json")) {
    say_done(context, edited.description);
  }
}

void change_first(const Arguments& given, Context context, const assembly::Tree& tree,
                  const remedy::Remedy& remedy) {
  if (project_for(given, context)->read_tree().bom() != tree.bom()) {
    throw Error("Someone has edited the project meanwhile, so nothing was changed. Try again.");
  }
  std::ostringstream unsaid;
  if (given.has("--json")) {
    context.out = [&]() -> std::ostream& { return unsaid; };
  }
  const auto [name, arguments] = command_for(remedy, tree);
  command_named(name).run(arguments, context);
}

ExitStatus run_resolve(const Arguments& arguments, const Context& context) {
  const std::optional<double> clearance = arguments.has("--clearance")
                                              ? std::optional(arguments.length("--clearance", 0))
                                              : std::nullopt;
  arguments.allow_one_of({"--apply", "--change"});
  if ((arguments.has("--apply") || arguments.has("--change")) && !context.document) {
    project_for({{"PROJECT", {arguments.text("FILE")}}},
                context);  // It says why that is no project.
  }
  Context open = context;
  open.document = document_for(arguments, context);
  const auto review =
      open.document->review_with(arguments.texts("ID"), context, clearance.value_or(0));
  const assembly::Tree& tree = review->mockup->tree();
  const std::vector<std::size_t> places = find_findings(*review, arguments.texts("ID"));
  if (places.empty()) {
    throw Error("Nothing can be proposed for a problem that was raised by hand.");
  }
  const interference::Finding& finding = review->report.findings[places.front()];
  const std::string id = arguments.text("ID");
  const remedy::Resolution resolution = open.document->resolve(
      *review, finding, clearance, context,
      problems::starts_like_a_problem_id(id) ? &find_problem(*review, id) : nullptr);

  if (!clearance && resolution.wanted > 0) {
    context.notice(
        fmt::format("The last check or a rule asks for a gap of {}. --clearance sets another.",
                    format_length(resolution.wanted, unit_from(arguments))));
  }

  const std::vector<remedy::Remedy> remedies =
      arguments.has("--apply") && !resolution.proposals.empty() && !arguments.has("--json")
          ? std::vector<remedy::Remedy>()
          : open.document->remedies(*review, finding, resolution, context);

  const bool moves = arguments.has("--apply") && !resolution.proposals.empty();
  const bool changes = arguments.has("--change") && !remedies.empty();
  if (moves) {
    apply_first(arguments, open, tree, resolution.proposals.front());
  } else if (changes) {
    change_first(arguments, open, tree, remedies.front());
  }
  if (arguments.has("--json")) {
    report::write_resolution_json(context.out(), tree, resolution, remedies);
  } else if (!moves && !changes) {
    report::write_resolution_text(context.out(), tree, resolution, unit_from(arguments));
    report::write_remedies(context.out(), tree, remedies, unit_from(arguments));
  } else if (moves && !resolution.remark.empty()) {
    context.notice(resolution.remark);
  }
  if (arguments.has("--change") && !changes) {
    context.notice(
        "No change of a dimension or a hole was found that clears it, so nothing was changed.");
  }
  const bool has_answer = arguments.has("--apply") || arguments.has("--change")
                              ? moves || changes
                              : !resolution.proposals.empty() || !remedies.empty();
  return has_answer ? ExitStatus::clean : ExitStatus::needs_attention;
}

}  // namespace

Command resolve_command() {
  return {"resolve",
          "Propose the shortest moves, and changes of a dimension or a hole, that clear a problem "
          "or a finding",
          "maquette resolve pump.maq f5d9 --apply",
          {file_parameter,
           {"ID", "", "As `problems` or `check` lists it, or any unique start of it", true},
           {"--clearance", "MM", "The gap to leave (that of the last check, or of a rule)"},
           {"--apply", "", "Make the first move"},
           {"--change", "", "Make the first change of a dimension or a hole"},
           inches_parameter,
           json_parameter},
          run_resolve,
          true,
          {"--apply", "--change"}};
}

}  // namespace maquette::commands
