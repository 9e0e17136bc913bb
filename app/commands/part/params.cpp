// `params` and `set`.
#include "app/commands/part/modelling.hpp"
#include "app/report/sketches.hpp"
#include "modeler/base/text.hpp"

namespace maquette::commands {
namespace {

project::Assignment assignment_in(const std::string& given) {
  const std::string word = as_utf8(given);
  const std::size_t mark = word.rfind('=');
  if (mark == std::string::npos || trim(word.substr(0, mark)).empty() ||
      trim(word.substr(mark + 1)).empty()) {
    throw Error("'{}' is not of the form NAME=VALUE, such as width=40 or \"width = 2 * depth\".",
                word);
  }
  return {std::string(trim(word.substr(0, mark))), on_one_line(trim(word.substr(mark + 1)))};
}

std::optional<Measure> kind_from(const Arguments& arguments) {
  constexpr std::array<std::string_view, 3> kinds{"length", "angle", "number"};
  const auto* kind = std::ranges::find(kinds, arguments.text("--kind"));
  if (kind == kinds.end() && arguments.has("--kind")) {
    throw Error("--kind: '{}' is not length, angle or number.", arguments.text("--kind"));
  }
  return kind == kinds.end() ? std::nullopt
                             : std::optional(static_cast<Measure>(kind - kinds.begin()));
}

std::vector<project::Assignment> assignments_from(const Arguments& arguments,
                                                  std::string_view parameter) {
  std::vector<project::Assignment> assignments;
  std::ranges::transform(arguments.texts(parameter), std::back_inserter(assignments),
                         assignment_in);
  return assignments;
}

std::string change_list(const Arguments& arguments, Edit& edit) {
  if (arguments.has("--add")) {
    return add_parameters(edit, arguments.has("--owner") ? node_in(edit, arguments, "--owner") : 0,
                          assignments_from(arguments, "--add"), kind_from(arguments));
  }
  const std::span<const std::string> names = arguments.texts("--rename");
  return names.empty() ? delete_parameter(edit, arguments.text("--delete"))
                       : rename_parameter(edit, names[0], names[1]);
}

ExitStatus run_params(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"--add", "--rename", "--delete", "--json"});
  if (!arguments.has("--add") && (arguments.has("--owner") || arguments.has("--kind"))) {
    throw Error("--owner and --kind go with --add. Elsewhere write OWNER.NAME.");
  }
  if (arguments.has("--add") || arguments.has("--rename") || arguments.has("--delete")) {
    return edit_project(arguments, context,
                        [&](Edit& edit) { return change_list(arguments, edit); });
  }
  const assembly::Tree tree = tree_for(arguments, context);
  (arguments.has("--json") ? report::write_parameters_json : report::write_parameters)(
      context.out(), tree.bom());
  return ExitStatus::clean;
}

ExitStatus run_set(const Arguments& arguments, const Context& context) {
  const std::vector<project::Assignment> assignments = assignments_from(arguments, "NAME=VALUE");
  return edit_project(arguments, context,
                      [&](Edit& edit) { return set_parameters(edit, assignments); });
}

}  // namespace

Command params_command() {
  return {
      "params",
      "List, add, rename or delete parameters",
      "maquette params jig.maq --add shaft=20 --add \"bore = shaft + 0.1mm\" --owner /jig",
      {project_parameter,
       {"--add", "NAME=VALUE", "A number with or without a unit, or an expression", false, 1, true},
       {"--owner", "PATH", "The part or assembly that gets them (the whole product)"},
       {"--kind", "KIND", "length, angle or number (as its units show, or else a length)"},
       {"--rename", "NAME", "The old name and the new one, which all expressions then use", false,
        2},
       {"--delete", "NAME", "One that nothing uses"},
       json_parameter},
      run_params};
}

Command set_command() {
  return {"set",
          "Change parameters together, and regenerate the parts that they drive",
          "maquette set triangle.maq base=500 left=90 right=470",
          {project_parameter,
           {"NAME=VALUE", "", "A bare name if it is unique, or else OWNER.NAME", true, -1}},
          run_set};
}

}  // namespace maquette::commands
