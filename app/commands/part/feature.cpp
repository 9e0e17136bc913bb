// `feature`, `features` and `library`.
#include "app/commands/part/modelling.hpp"
#include "app/report/features.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_feature(const Arguments& arguments, const Context& context) {
  const std::span<const std::string> words = arguments.texts("ACTION");
  if (arguments.has("--library") && std::ranges::count(words, "save") > 0) {
    throw Error("--library is only read. Leave it out to save a feature in this project.");
  }
  return edit_project(arguments, context, [&](Edit& edit) {
    return act_on_part(arguments, edit, {words.begin(), words.end()}).description;
  });
}

ExitStatus run_features(const Arguments& arguments, const Context& context) {
  const assembly::Tree tree = tree_for(arguments, context);
  std::vector<const assembly::Part*> parts;
  std::vector<bool> is_seen(tree.bom().parts.size());
  tree.walk(arguments.has("PATH") ? tree.find(arguments.text("PATH")) : 0,
            [&](const assembly::Tree::Visit& visit) {
              const bool is_new = !is_seen[visit.use.part];
              is_seen[visit.use.part] = true;
              if (is_new && !tree.part(visit.use).features.empty()) {
                parts.push_back(&tree.part(visit.use));
              }
              return is_new;
            });
  (arguments.has("--json") ? report::write_features_json : report::write_features)(
      context.out(), tree.bom(), parts);
  return ExitStatus::clean;
}

ExitStatus run_library(const Arguments& arguments, const Context& context) {
  if (!arguments.has("--delete")) {
    const feature::Library library = project_for(arguments, context)->read_records().saved_features;
    report::write_library(context.out(), library, arguments.has("--json"));
    return ExitStatus::clean;
  }
  return edit_project(arguments, context, [&](Edit& edit) {
    return delete_saved_feature(edit, arguments.text("--delete"));
  });
}

}  // namespace

Command feature_command() {
  static const std::string example =
      "maquette feature jig.maq /jig/plate add hole at=20,15,10 size=M6 type=counterbored\n\n"
      "Actions, which `then` joins. Any action of `sketch` goes to the feature before it:\n" +
      feature::list_actions();
  return {"feature",
          "Add, edit and arrange the features of a part, imported or not",
          example,
          {project_parameter,
           path_parameter,
           {"ACTION", "", "The words of one or more actions", true, -1},
           {"--library", "OTHER.maq", "The project whose saved features `place` takes (this one)"},
           only_here_parameter,
           all_uses_parameter},
          run_feature};
}

Command features_command() {
  return {"features",
          "List the parts' features, with their parents and interactions",
          "maquette features housing.maq --json",
          {project_parameter,
           {"PATH", "", "Only this part, or those under this assembly"},
           json_parameter},
          run_features};
}

Command library_command() {
  return {"library",
          "List or delete the features that are saved in a project",
          "maquette library jig.maq",
          {project_parameter,
           {"--delete", "NAME", "Those that were placed from it stay"},
           json_parameter},
          run_library};
}

}  // namespace maquette::commands
