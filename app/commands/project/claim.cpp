#include "app/commands/editing.hpp"
#include "app/project/team/sync.hpp"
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

  Context open = context;
  open.document = unread_document_for(arguments, context);
  std::optional<std::string> done;
  const auto make = [&] {
    done = apply_edit(arguments, open, [&](Edit& edit) {
             const assembly::Occurrence node = node_in(edit, arguments);
             return arguments.has("--release") ? release(edit, node, arguments.has("--force"))
                                               : claim(edit, node);
           }).description;
  };

  // In a team it is the server that grants a claim. A release can wait to be sent.
  const db::Database& database = project_for(arguments, open)->database();
  if (!db::is_shared(database) || arguments.has("--release")) {
    make();
  } else if (database.is_in_a_transaction()) {
    throw Error("In a shared project only the server grants a claim, so a script cannot make one.");
  } else {
    edit_in_turn(*open.document, open, make);
  }
  say_done(context, done);
  return ExitStatus::clean;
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
