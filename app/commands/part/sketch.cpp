#include "app/commands/part/modelling.hpp"
#include "app/report/sketches.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

using feature::Feature;

// The one that is named, or else the last.
const Feature* sketched_in(feature::History& history, const Arguments& arguments) {
  if (arguments.has("--feature")) {
    const Feature& named = history.named(arguments.text("--feature"));
    if (!named.sketch) {
      throw Error("{} has no sketch.", named.name);
    }
    return &named;
  }
  const Feature* last = nullptr;
  for (const Feature& one : history.features) {
    last = one.sketch && one.state != feature::State::rolled_back ? &one : last;
  }
  return last;
}

Error no_sketch(const Arguments& arguments) {
  return Error(
      "{} is not made from a sketch. `add --sketch xy` makes a part that is, and `feature PATH add "
      "sketch` gives a part one.",
      arguments.text("PATH"));
}

ExitStatus run_sketch(const Arguments& arguments, const Context& context) {
  EditedTree result;
  feature::Number edited = 0;
  if (arguments.has("ACTION")) {
    result = edit_and_read(arguments, context, [&](Edit& edit) {
      const assembly::Part& part = edit.tree().part_at(node_in(edit, arguments));
      feature::History history = feature::history_of(part);
      const Feature* own = sketched_in(history, arguments);
      if (own == nullptr && !is_placeholder(part)) {
        throw no_sketch(arguments);
      }
      std::vector<std::string> words{own != nullptr ? "edit" : "add",
                                     own != nullptr ? own->name : "sketch", "then"};
      std::ranges::copy(arguments.texts("ACTION"), std::back_inserter(words));
      const feature::Outcome outcome = act_on_part(arguments, edit, words);
      edited = own != nullptr ? own->number : outcome.current;
      return "Sketch of " + outcome.description;
    });
  } else {
    result.tree = tree_for(arguments, context);
  }

  const assembly::Tree& tree = result.tree.value();
  const assembly::Part& part = tree.part_at(tree.find(arguments.text("PATH")));
  feature::History history = feature::history_of(part);
  const Feature* own = edited != 0 ? history.find(edited) : sketched_in(history, arguments);
  if (own == nullptr && !result.done) {
    throw no_sketch(arguments);
  }
  if (own != nullptr) {
    const assembly::Parameters parameters(tree.bom());
    const sketch::Analysis analysis(part.id, own->sketch.value(), own->plan,
                                    sketch::until_cancelled(context.progress));
    result.has_fault = result.has_fault || analysis.solution.conflict;
    if (arguments.has("--json")) {
      report::write_sketch_json(context.out(), analysis, parameters);
    } else if (arguments.has("ACTION")) {
      context.out() << on_one_line(report::state_of(analysis, parameters)) << '\n';
    } else {
      report::write_sketch(context.out(), analysis, parameters);
    }
  }
  if (arguments.has("ACTION") && !arguments.has("--json")) {
    say_done(context, result.done);
  }
  return result.has_fault ? ExitStatus::needs_attention : ExitStatus::clean;
}

}  // namespace

Command sketch_command() {
  static const std::string example =
      "maquette sketch triangle.maq /triangle/plate circle 20,8 3 then diameter C1 = 6 then "
      "extrude = 4\n\n"
      "Actions, which `then` joins. A point is X,Y or a name such as P2 or L1.end:\n" +
      sketch::list_actions() + "  project EDGE|FACE [of PATH]\n  extrude = DEPTH\n";
  return {"sketch",
          "Show a part's sketch and its construction plan, or draw, constrain and extrude it",
          example,
          {project_parameter,
           path_parameter,
           {"ACTION", "", "The words of one or more actions", false, -1},
           {"--feature", "NAME", "Whose sketch (the last that has one)"},
           only_here_parameter,
           all_uses_parameter,
           json_parameter},
          run_sketch};
}

}  // namespace maquette::commands
