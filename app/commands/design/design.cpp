// `process`, `layout` and `dimension`.
#include "app/report/design.hpp"
#include "app/commands/part/modelling.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/process/editing.hpp"
#include "modeler/design/process/following.hpp"
#include "modeler/verify/product.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

using Writer = void (*)(std::ostream&, const process::Analysis&);

EditedTree apply_actions(const Arguments& arguments, Context context) {
  process::Words words;
  std::ranges::transform(arguments.texts("ACTION"), std::back_inserter(words), as_utf8);
  if (std::ranges::count(words, "start") > 0) {
    context.document = document_for(arguments, context);
  }
  process::Surroundings around = verify::design_surroundings(context.progress);
  around.scheme = as_utf8(arguments.text("--in"));
  around.propose = [&](const std::string& path) {
    const assembly::Mockup& mockup = *context.document->mockup();
    const std::optional<assembly::Occurrence> node = mockup.tree().try_find(path);
    return node ? process::proposals_for(mockup, *node, context.document->fit_up_cache(),
                                         context.progress)
                : std::vector<process::Proposal>();
  };

  return edit_and_read(arguments, context,
                       [&](Edit& edit) { return change_design(edit, words, around); });
}

ExitStatus run_design(Writer write_text, Writer write_json, const Arguments& arguments,
                      const Context& context) {
  if (arguments.has("--in") && !arguments.has("ACTION")) {
    throw Error("--in goes with an action.");
  }
  const EditedTree result = arguments.has("ACTION")
                                ? apply_actions(arguments, context)
                                : EditedTree{.tree = tree_for(arguments, context)};
  const process::Analysis analysis(result.tree.value());
  const std::vector<layout::Ids> conflicts = analysis.find_conflicts(context.progress);
  for (layout::Stage stage = 0; stage < conflicts.size(); ++stage) {
    if (!analysis.states[stage].is_solved) {
      context.notice(fmt::format(
          "The scheme of '{}' is in conflict, and its geometry stays as it was. {}",
          title_of(analysis.structure, analysis.order.turns[stage]),
          process::conflict_text(analysis.design.skeleton, conflicts[stage], result.tree->bom())));
    }
  }

  if (arguments.has("--json")) {
    write_json(context.out(), analysis);
  } else if (arguments.has("ACTION")) {
    say_done(context, result.done);
  } else {
    write_text(context.out(), analysis);
  }
  return result.has_fault || !analysis.is_solved() ? ExitStatus::needs_attention
                                                   : ExitStatus::clean;
}

ExitStatus run_process(const Arguments& arguments, const Context& context) {
  return run_design(report::write_process, report::write_process_json, arguments, context);
}

ExitStatus run_layout(const Arguments& arguments, const Context& context) {
  return run_design(report::write_layout, report::write_layout_json, arguments, context);
}

ExitStatus run_dimension(const Arguments& arguments, const Context& context) {
  assembly::Tree tree = tree_for(arguments, context);
  if (project::layout_is_stale(tree, context.progress)) {
    tree = edit_and_read(arguments, context, project::solve_layout).tree.value();
  }
  const process::Analysis analysis(tree);
  const std::vector<layout::Ids> conflicts = analysis.find_conflicts(context.progress);
  (arguments.has("--json") ? report::write_schemes_json : report::write_schemes)(
      context.out(), analysis, conflicts);
  return analysis.is_solved() ? ExitStatus::clean : ExitStatus::needs_attention;
}

constexpr Parameter actions_parameter{"ACTION", "", "The words of one or more actions", false, -1};

}  // namespace

Command process_command() {
  static const std::string example =
      "maquette process box.maq component lid then component cap then connector hinge lid cap\n\n"
      "Actions, which `then` joins, with those of `layout` too. A node is a name, an id such as "
      "N4\n"
      "or a path. A joint is fixed, revolute, sliding, cylindrical, planar, spherical or gear:\n" +
      process::list_tree_actions();
  return {"process",
          "Show or edit the tree of functions, components and connectors",
          example,
          {project_parameter, actions_parameter, json_parameter},
          run_process};
}

Command layout_command() {
  static const std::string example =
      "maquette layout jig.maq rectangle 0,0,0 200,120,0 for=base then distance E1 = width=200\n\n"
      "Actions, which `then` joins, with those of `process` too. A point is X,Y,Z or a vertex. A "
      "cell\n"
      "is a name such as V1, E2 or F3, a point on it, or origin, x, y, z, xy, xz or yz:\n" +
      process::list_layout_actions();
  return {"layout",
          "Show, draw or dimension the concept geometry, and attach components to it",
          example,
          {project_parameter,
           actions_parameter,
           {"--in", "NODE", "Edit this node's scheme: later geometry cannot be referred to"},
           json_parameter},
          run_layout};
}

Command dimension_command() {
  return {"dimension",
          "Solve the dimensioning schemes in their order, and tell their freedom and conflicts",
          "maquette dimension gearbox.maq --json",
          {project_parameter, json_parameter},
          run_dimension};
}

}  // namespace maquette::commands
