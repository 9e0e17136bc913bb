#include "app/commands/project/import.hpp"

#include "app/commands/editing.hpp"
#include "app/commands/part/modelling.hpp"
#include "app/commands/project/merge.hpp"
#include "app/commands/reading.hpp"
#include "app/commands/review/compare.hpp"
#include "app/commands/team/sharding.hpp"
#include "app/project/baselines.hpp"
#include "app/project/revision.hpp"
#include "app/report/json.hpp"
#include "app/report/positions.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/formats.hpp"
#include "modeler/platform/files.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;

exchange::Imported read_sources(const Arguments& arguments, const std::string& root_name,
                                const Context& context) {
  const std::span<const std::string> names = arguments.texts("SOURCE");
  const std::vector<fs::path> sources(names.begin(), names.end());
  for (const fs::path& source : sources) {
    if (db::looks_like_project(source)) {
      throw Error("{}: this is a project already. Export it as STEP to add it to another.",
                  source.string());
    }
  }
  exchange::ImportOptions options = reading_from(arguments);
  options.root_name = root_name;
  exchange::Imported imported =
      exchange::import_files(sources, options, context.workers, context.progress);
  std::ranges::for_each(imported.notices, context.notice);
  return imported;
}

void add_under(const Arguments& arguments, const assembly::Draft& draft, const Context& context) {
  edit_project(arguments, context, [&](Edit& edit) {
    return add_product(edit, node_in(edit, arguments, "--into"), draft,
                       fs::path(arguments.text("SOURCE")).filename().string());
  });
}

ExitStatus update_from(const Arguments& arguments, const assembly::Draft& draft,
                       const Context& context) {
  std::vector<assembly::Change> changes;
  const EditedTree result = edit_and_read(arguments, context, [&](Edit& edit) {
    std::string description = take_revision(edit, node_in(edit, arguments, "--replace"), draft,
                                            fs::path(arguments.text("SOURCE")).filename().string());
    changes = edit.records().changes;
    return description;
  });

  if (const auto conflicts =
          std::ranges::count(changes, assembly::Change::Kind::conflict, &assembly::Change::kind);
      conflicts > 0) {
    context.notice(fmt::format(
        "The revision has {} with what was done here. `move --home` takes the revision's position.",
        counted(conflicts, "conflict")));
  }
  if (arguments.has("--json")) {
    report::write_changes_json(context.out(), changes);
  } else {
    report::write_changes_text(context.out(), changes);
    say_done(context, result.done);
  }
  return result.has_fault ? ExitStatus::needs_attention : ExitStatus::clean;
}

project::Comparison trial_of(const Arguments& arguments, const assembly::Draft& draft,
                             const Context& context) {
  Document& document = *context.document;
  document.refresh(context);
  const std::string name = fs::path(arguments.text("SOURCE")).filename().string();
  project::Revision after = document.trial(
      [&](Edit& edit) {
        return take_revision(edit, node_in(edit, arguments, "--replace"), draft, name);
      },
      context,
      arguments.has("--only-here") ? project::Sharing::only_here : project::Sharing::all_uses);
  after.name = name;
  project::Comparison comparison =
      compare_revisions(present_state_of(document), after,
                        {.as_problems = true, .only_if_related = false}, document, context);
  std::ranges::copy_if(after.records->changes, std::back_inserter(comparison.conflicts),
                       [](const assembly::Change& change) {
                         return change.kind == assembly::Change::Kind::conflict;
                       });
  return comparison;
}

ExitStatus add_to_project(Arguments arguments, Context context) {
  if (arguments.texts("SOURCE").size() > 1) {
    throw Error("--into, --replace and --merge take one file at a time.");
  }
  std::error_code ignored;
  if (context.document && arguments.has("-o") &&
      !fs::equivalent(arguments.text("-o"), context.document->file(), ignored)) {
    throw Error("-o: {} is not the open project. Leave -o out.", arguments.text("-o"));
  }

  arguments["PROJECT"] = {arguments.text("-o")};
  if (arguments.has("--merge")) {
    merge_into_project(arguments, context);
    return ExitStatus::clean;
  }

  // Better to learn of a wrong path now than after a long import.
  context.document = unread_document_for(arguments, context);
  context.document->tree().find(arguments.text(arguments.has("--into") ? "--into" : "--replace"));
  const exchange::Imported imported = read_sources(arguments, "", context);
  if (arguments.has("--into")) {
    add_under(arguments, imported.draft, context);
    return ExitStatus::clean;
  }
  if (arguments.has("--dry-run")) {
    return print_comparison(trial_of(arguments, imported.draft, context), arguments, {}, context);
  }
  return update_from(arguments, imported.draft, context);
}

ExitStatus import_in_shards(Arguments arguments, const Context& context) {
  arguments.allow_one_of(
      {"--shard", "--gather", "--replace", "--merge", "--force", "--only-here", "--json"});
  arguments["PROJECT"] = {arguments.text("-o")};
  const std::shared_ptr<Document> document = unread_document_for(arguments, context);
  const std::string into =
      arguments.has("--into") ? arguments.text("--into") : document->tree().path_of(0);
  document->tree().find(into);
  const std::span<const std::string> names = arguments.texts("SOURCE");
  const std::vector<fs::path> files(names.begin(), names.end());
  if (arguments.has("--shard")) {
    return say_shard_done(
        arguments, context,
        import_shard(*document, files, reading_from(arguments), shard_from(arguments), context));
  }
  say_done(context, gather_import(*document, files, reading_from(arguments), into,
                                  shards_to_gather(arguments), context));
  return ExitStatus::clean;
}

ExitStatus run_import(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"--into", "--replace", "--merge", "--force"});
  arguments.allow_one_of({"--merge", "--only-here"});
  const bool adds =
      arguments.has("--into") || arguments.has("--replace") || arguments.has("--merge");
  if (!arguments.has("-o") && !(adds && context.document)) {
    throw Error("-o is required: the project to make or to add to. See `maquette import --help`.");
  }
  if (arguments.has("--shard") || arguments.has("--gather")) {
    return import_in_shards(arguments, context);
  }
  if ((arguments.has("--json") && (!adds || arguments.has("--into"))) ||
      (arguments.has("--only-here") && !adds)) {
    throw Error("--json goes with --replace or --merge, and --only-here with --into or --replace.");
  }
  if (arguments.has("--dry-run") && !arguments.has("--replace")) {
    throw Error("--dry-run goes with --replace.");
  }
  if (adds) {
    return add_to_project(arguments, context);
  }

  const fs::path output = arguments.text("-o");
  const std::span<const std::string> names = arguments.texts("SOURCE");
  protect_from_project(output, std::vector<fs::path>(names.begin(), names.end()),
                       arguments.has("--force"));
  require_writable(output);  // Better to learn that now than after a long import.
  write_project(output, read_sources(arguments, output.stem().string(), context).draft, context);
  return ExitStatus::clean;
}

}  // namespace

project::Comparison preview_of_update(const Arguments& arguments, const Context& context) {
  return trial_of(arguments, read_sources(arguments, "", context).draft, context);
}

void write_project(const fs::path& file, const assembly::Draft& draft, const Context& context) {
  context.progress.begin("Writing the project");
  db::create_project(file, draft, context.progress);
  context.out() << fmt::format("Made {}: {}, {}.\n", file.string(),
                               counted(assembly::Tree(draft.bom).placed_parts(), "part"),
                               counted(draft.models.size(), "shape"));
}

Command import_command() {
  static const std::string files =
      exchange::names_of_formats(false) + "; several become one assembly";
  return {"import",
          "Make a project from models or a BOM table, add to it, or take in a revision",
          "maquette import pump.step -o pump.maq",
          {{"SOURCE", "", files, true, -1},
           {"-o", "P.maq", "The project to make, or to add to (required)"},
           {"--into", "PATH", "Add the file to this assembly of the project"},
           {"--replace", "PATH", "Take the file in as a new revision of this node"},
           {"--dry-run", "", "With --replace: change nothing, and compare what it would give"},
           {"--merge", "", "Add a table's materials and attributes to the parts with its numbers"},
           shard_parameter,
           gather_parameter,
           only_here_parameter,
           json_parameter,
           force_parameter},
          run_import,
          true,
          {"--into", "--replace", "--merge"}};
}

}  // namespace maquette::commands
