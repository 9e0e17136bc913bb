#include "app/commands/editing.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

void list_claims(std::ostream& out, const assembly::Tree& tree) {
  const assembly::Occurrences claims =
      occurrences_where(tree, [](const assembly::Part& part) { return !part.owner.empty(); });
  for (const assembly::Occurrence claim : claims) {
    out << fmt::format("{}  {}\n", tree.path_of(claim), on_one_line(tree.part_at(claim).owner));
  }
  out << (claims.empty() ? "Nothing is claimed.\n" : "");
}

ExitStatus run_claim(const Arguments& arguments, const Context& context) {
  if ((arguments.has("--release") && !arguments.has("PATH")) ||
      (arguments.has("--force") && !arguments.has("--release"))) {
    throw Error("--release needs a path, and --force needs --release.");
  }
  if (!arguments.has("PATH")) {
    const assembly::Tree tree = project_for(arguments, context)->read_tree();
    list_claims(context.out(), tree);
    return ExitStatus::clean;
  }

  return edit_project(arguments, context, [&](Edit& edit) {
    const assembly::Occurrence node = node_in(edit, arguments);
    return arguments.has("--release") ? release(edit, node, arguments.has("--force"))
                                      : claim(edit, node);
  });
}

}  // namespace

Command claim_command() {
  return {"claim",
          "Claim a subassembly, so that others cannot edit it; release it; or list the claims",
          "maquette claim pump.maq /pump/rotor",
          {project_parameter,
           {"PATH", "", "The subassembly, in all its uses"},
           {"--release", "", "End your claim"},
           {"--force", "", "... or another's, which the history then shows"}},
          run_claim};
}

}  // namespace maquette::commands
