#include "app/commands/editing.hpp"
#include "app/report/moving/proposals.hpp"

namespace maquette::commands {
namespace {

// Returns the proposal that the flags ask to make, or null. For a finding, --apply takes a move.
const remedy::Proposal* chosen_in(const remedy::Resolution& resolution, const Arguments& arguments,
                                  bool is_problem) {
  const std::vector<remedy::Proposal>& all = resolution.proposals;
  if (all.empty()) {
    return nullptr;
  }
  if (arguments.has("--pick")) {
    return &all.at(arguments.count("--pick", 1, static_cast<int>(all.size())) - 1);
  }
  if (arguments.has("--apply")) {
    return is_problem ? all.data() : resolution.first(false);
  }
  return arguments.has("--change") ? resolution.first(true) : nullptr;
}

ExitStatus run_resolve(const Arguments& arguments, const Context& context) {
  const std::optional<double> clearance = arguments.has("--clearance")
                                              ? std::optional(arguments.length("--clearance", 0))
                                              : std::nullopt;
  arguments.allow_one_of({"--apply", "--change", "--pick"});
  const bool edits =
      arguments.has("--apply") || arguments.has("--change") || arguments.has("--pick");
  if (edits && !context.document) {
    // This throws the error that says why the file is no project.
    project_for({{"PROJECT", {arguments.text("FILE")}}}, context);
  }
  const std::shared_ptr<Document> document = document_for(arguments, context);
  const auto review =
      document->review_with(arguments.texts("ID"), context, clearance.value_or(0), true);
  const std::vector<std::size_t> places = find_findings(*review, arguments.texts("ID"));
  if (places.empty()) {
    throw Error("Nothing can be proposed for a problem that was raised by hand.");
  }
  const project::ToResolve asked{
      places.front(), problems::starts_like_a_problem_id(arguments.text("ID")), clearance};
  remedy::Resolution resolution = document->resolve(*review, asked, context);
  if (!clearance && resolution.wanted > 0) {
    context.notice(
        fmt::format("The last check or a rule asks for a gap of {}. --clearance sets another.",
                    format_length(resolution.wanted, unit_from(arguments))));
  }

  // No change can outrank a move that leaves nothing.
  const bool is_settled =
      arguments.has("--apply") && !resolution.proposals.empty() &&
      (!asked.is_whole_problem || resolution.proposals.front().outcome.is_clean());
  if (!is_settled || arguments.has("--json")) {
    document->add_changes(resolution, *review, asked, context);
  }

  const assembly::Tree& tree = review->mockup->tree();
  const remedy::Proposal* chosen = chosen_in(resolution, arguments, asked.is_whole_problem);
  project::Edited edited;
  if (chosen != nullptr) {
    edited =
        document->edit([&](Edit& edit) { return carry_out(edit, chosen->plan, *review->mockup); },
                       context, project::sharing_for(chosen->plan.only_here));
    std::ranges::for_each(report::drawbacks_of(tree, *chosen, unit_from(arguments)),
                          context.notice);
  } else if (arguments.has("--change")) {
    context.notice(
        "No change of a dimension, a hole or a screw was found that clears it, so nothing was "
        "changed.");
  }
  if (arguments.has("--json")) {
    report::write_resolution_json(context.out(), tree, resolution);
  } else if (chosen == nullptr) {
    report::write_resolution_text(context.out(), tree, resolution, unit_from(arguments));
  } else {
    if (!chosen->plan.changes_shapes() && !resolution.remark.empty()) {
      context.notice(resolution.remark);
    }
    say_done(context, edited.description);
  }
  return (edits ? chosen != nullptr : !resolution.proposals.empty()) ? ExitStatus::clean
                                                                     : ExitStatus::needs_attention;
}

}  // namespace

Command resolve_command() {
  return {
      "resolve",
      "Propose moves, and changes of a dimension, a hole or a screw, that clear a problem or a "
      "finding",
      "maquette resolve pump.maq f5d9 --apply",
      {file_parameter,
       {"ID", "", "As `problems` or `check` lists it, or any unique start of it", true},
       {"--clearance", "MM", "The gap to leave (that of the last check, or of a rule)"},
       {"--apply", "", "Make the first proposal for a problem, or the first move for a finding"},
       {"--change", "", "Make the first change of a dimension, a hole or a screw"},
       {"--pick", "N", "Make the proposal of this number"},
       inches_parameter,
       json_parameter},
      run_resolve,
      true,
      {"--apply", "--change", "--pick"}};
}

}  // namespace maquette::commands
