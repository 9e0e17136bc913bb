#include "app/commands/editing.hpp"
#include "app/report/sketches.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

using assembly::Part;

const Part& sketched_at(const assembly::Tree& tree, assembly::Occurrence node, bool may_begin) {
  const Part& part = tree.part_at(node);
  if (part.sketch.empty() && !(may_begin && is_placeholder(part))) {
    throw Error("{} is not made from a sketch. `add --sketch xy` makes a part that is.",
                tree.path_of(node));
  }
  return part;
}

std::string change(const Arguments& arguments, const Context& context, Editing& editing,
                   assembly::Draft& models) {
  const assembly::Occurrence node = editing.find("PATH");
  sketched_at(editing.tree(), node, true);
  editing.open(node);
  assembly::Bom bom = editing.tree().bom();
  Part& part = bom.part(editing.tree().part_at(node).id);
  if (part.sketch.empty()) {
    sketch::give_sketch(part, {});
  }

  std::vector<std::string> words(arguments.texts("ACTION").size());
  std::ranges::transform(arguments.texts("ACTION"), words.begin(), as_utf8);
  const sketch::Outcome outcome =
      sketch::edit_sketch(bom, part.id, words, sketch::patience_of(context.progress));
  sketch::rebuild_shapes(bom, outcome.changed, models, context.workers, context.progress);
  editing.models = &models;
  editing.take(std::move(bom));
  return fmt::format("Sketch of {}: {}", editing.tree().path_of(node), outcome.done.description);
}

ExitStatus run(const Arguments& arguments, const Context& context) {
  assembly::Draft models;
  std::optional<assembly::Tree> tree;
  std::optional<std::string> done;
  if (arguments.has("ACTION")) {
    done = apply_edit(arguments, context, [&](Editing& editing) {
      std::string description = change(arguments, context, editing, models);
      tree = editing.tree();
      return description;
    });
  } else {
    tree = tree_for(arguments, context);
  }

  const Part& part = sketched_at(*tree, tree->find(arguments.text("PATH")), false);
  const assembly::Parameters parameters(tree->bom());
  const sketch::Study study(part, sketch::patience_of(context.progress));
  if (!part.problem.empty() && !study.sketch.depth_expression.empty() && !study.solution.conflict) {
    context.notice(fmt::format("'{}': {}.", part.name, part.problem));
  }
  if (arguments.has("--json")) {
    report::write_sketch_json(context.out(), study, parameters);
  } else if (arguments.has("ACTION")) {
    context.out() << on_one_line(report::state_of(study, parameters)) << '\n';
    say_done(context, done);
  } else {
    report::write_sketch(context.out(), study, parameters);
  }
  return study.solution.conflict ? ExitStatus::needs_attention : ExitStatus::clean;
}

}  // namespace

Command sketch_command() {
  static const std::string example =
      "maquette sketch jig.maq /jig/plate rectangle origin 80,50 then distance L1 = 80 then "
      "extrude = 6\n\n"
      "Actions, which `then` joins. A point is X,Y or a name such as P2 or L1.end:\n" +
      sketch::list_actions();
  return {"sketch",
          "Show a part's sketch and its construction plan, or draw, constrain and extrude it",
          example,
          {project_parameter,
           path_parameter,
           {"ACTION", "", "The words of one or more actions", false, -1},
           only_here_parameter,
           json_parameter},
          run};
}

}  // namespace maquette::commands
