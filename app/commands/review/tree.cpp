
#include "app/commands/document.hpp"
#include "app/report/json.hpp"
#include "app/report/plain_text.hpp"

namespace maquette::commands {
namespace {

ExitStatus run_tree(const Arguments& arguments, const Context& context) {
  const assembly::Mockup summary =
      unread_document_for(arguments, context)->summary(context, arguments.has("--mass"));
  const auto write = arguments.has("--json") ? report::write_tree_json : report::write_tree_text;
  write(context.out(), summary, arguments.has("--mass"));
  return ExitStatus::clean;
}

}  // namespace

Command tree_command() {
  return {
      "tree",
      "List the BOM tree, one path to a line",
      "maquette tree pump.step --mass",
      {file_parameter, {"--mass", "", "Add each part's volume, area and centroid"}, json_parameter},
      run_tree};
}

}  // namespace maquette::commands
