// The commands that put a project on a team's server, and keep copies in step with it.
#include "app/report/team.hpp"
#include "app/commands/document.hpp"
#include "app/project/team/fetching.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/files.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

constexpr Parameter url_parameter{
    "URL", "", "postgresql://USER@HOST/DATABASE?project=NAME, or any address that libpq takes",
    true};

db::Address address_from(const Arguments& arguments, const Context& context) {
  db::Address address = db::Address::from(arguments.text("URL"));
  if (address.has_a_password()) {
    context.notice(
        "The password is used for this command only, and is not kept. Put it into ~/.pgpass.");
  }
  return address;
}

ExitStatus run_share(const Arguments& arguments, const Context& context) {
  if (arguments.has("URL") == arguments.has("--stop")) {
    throw Error("Give the server's address, or else --stop.");
  }
  const std::shared_ptr<Document> document = unread_document_for(arguments, context);
  if (arguments.has("--stop")) {
    stop_sharing(*document, context);
    context.out()
        << "This copy is no longer shared. The server keeps the project for the others.\n";
    return ExitStatus::clean;
  }
  const db::Address address = address_from(arguments, context);
  share(*document, address, context);
  context.out() << on_one_line(fmt::format("Shared as '{}' at {}. `maquette team` lets others in.",
                                           address.project, address.place()))
                << '\n';
  return ExitStatus::clean;
}

ExitStatus run_clone(const Arguments& arguments, const Context& context) {
  const std::filesystem::path file = arguments.text("-o");
  protect_from_project(file, {}, arguments.has("--force"));
  require_writable(file);
  context.progress.begin("Reaching the server");
  db::Server server(address_from(arguments, context), context.progress);
  Document document = project::clone(
      server, file, {arguments.text("--within"), arguments.has("--history")}, context);
  if (arguments.has("--shapes")) {
    project::fetch_wanted(*document.project(), document.tree(), context.progress, &server);
  }
  context.out() << fmt::format(
      "Made {}, in which your role is '{}'.{}\n", file.string(), name_of(server.role()),
      arguments.has("--shapes") ? "" : " Shapes come as they are needed, or with `sync`.");
  return ExitStatus::clean;
}

ExitStatus run_sync(const Arguments& arguments, const Context& context) {
  const std::shared_ptr<Document> document = unread_document_for(arguments, context);
  db::Server server = server_of(*document, context.progress);
  if (arguments.has("--all")) {
    want_all_shapes(*document);
  }
  const project::Synced synced = sync(*document, server, context);
  const std::vector<db::Conflict> conflicts = db::read_conflicts(document->project()->database());
  (arguments.has("--json") ? report::write_sync_json : report::write_sync_text)(context.out(),
                                                                                synced, conflicts);
  return conflicts.empty() ? ExitStatus::clean : ExitStatus::needs_attention;
}

ExitStatus run_conflicts(const Arguments& arguments, const Context& context) {
  Context open = context;
  open.document = unread_document_for(arguments, context);
  const std::vector<db::Conflict> conflicts =
      db::read_conflicts(project_for(arguments, open)->database());
  if (!arguments.has("NUMBER") && !arguments.has("--keep")) {
    (arguments.has("--json") ? report::write_conflicts_json : report::write_conflicts_text)(
        context.out(), conflicts);
    return conflicts.empty() ? ExitStatus::clean : ExitStatus::needs_attention;
  }
  const std::string side = arguments.text("--keep");
  if (!arguments.has("NUMBER") || (side != "mine" && side != "theirs")) {
    throw Error("Give the conflict's number, and --keep mine or --keep theirs.");
  }
  const int number = arguments.count("NUMBER", 0, std::numeric_limits<int>::max());
  settle_conflict(*open.document, number, side == "mine", context);
  context.out() << fmt::format("Conflict {} is settled, and {}.\n", number,
                               side == "mine" ? "your edit is made" : "your edit is dropped");
  return ExitStatus::clean;
}

ExitStatus run_team(const Arguments& arguments, const Context& context) {
  const std::string role = arguments.text("--role");
  if (arguments.has("LOGIN") != arguments.has("--role") ||
      (arguments.has("--role") && role != "none" && name_of(db::role_named(role)) != role)) {
    throw Error("Give a login and its --role: read, comment, edit, own or none.");
  }
  db::Server server = server_of(*unread_document_for(arguments, context), context.progress);
  if (arguments.has("LOGIN")) {
    server.set_role(arguments.text("LOGIN"),
                    role == "none" ? std::nullopt : std::optional(db::role_named(role)));
  }
  std::string text =
      fmt::format("'{}' at {}\n", on_one_line(server.address().project), server.address().place());
  for (const auto& [login, own] : server.members()) {
    text += fmt::format("  {:<8} {}\n", name_of(own), on_one_line(login));
  }
  for (const db::Person& person : server.others()) {
    text += fmt::format("{} has it open.\n", on_one_line(person.name));
  }
  context.out() << text;
  return ExitStatus::clean;
}

ExitStatus run_server(const Arguments& arguments, const Context& context) {
  db::Connection connection(address_from(arguments, context), context.progress);
  const bool has_changed = set_up_server(connection);
  context.out() << fmt::format("The database at {} {}.\n", connection.address().place(),
                               has_changed ? "is set up" : "was up to date");
  return ExitStatus::clean;
}

}  // namespace

std::vector<Command> team_commands() {
  Parameter optional_url = url_parameter;
  optional_url.required = false;
  return {
      {"share",
       "Put a project on a team's PostgreSQL server",
       "maquette share pump.maq \"$SERVER?project=pump\"",
       {project_parameter,
        optional_url,
        {"--stop", "", "Free this copy from its server, with all its work"}},
       run_share,
       false},
      {"clone",
       "Make your own copy of a shared project",
       "maquette clone \"$SERVER?project=jig\" -o mine.maq",
       {url_parameter,
        {"-o", "P.maq", "The project to make", true},
        {"--within", "PATH", "Only ever fetch the shapes of this subassembly and its surroundings"},
        {"--shapes", "", "Fetch the shapes now, and not when they are first needed"},
        {"--history", "", "Take all steps of the history, and not only the latest"},
        force_parameter},
       run_clone,
       false},
      {"sync",
       "Take in the team's edits, and send your own",
       "maquette sync shared.maq\n\nThe status is 1 while there are conflicts.",
       {project_parameter,
        {"--all", "", "From now on fetch all shapes, and not those of one subassembly"},
        json_parameter},
       run_sync,
       false},
      {"conflicts",
       "Show both sides of the edits that could not be merged, or choose one",
       "maquette conflicts shared.maq",
       {project_parameter,
        {"NUMBER", "", "The conflict to settle"},
        {"--keep", "mine|theirs", "The side that stands"},
        json_parameter},
       run_conflicts,
       false},
      {"team",
       "List a shared project's members and who has it open, or give a login a role",
       "maquette team shared.maq",
       {project_parameter,
        {"LOGIN", "", "A login or a group of the server"},
        {"--role", "ROLE", "read, comment, edit, own or none"}},
       run_team,
       false},
      {"server",
       "Set a database up for teams, or bring its tables up to date",
       "maquette server \"$SERVER\"",
       {url_parameter},
       run_server,
       false}};
}

}  // namespace maquette::commands
