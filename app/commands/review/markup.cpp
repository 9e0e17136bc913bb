#include "app/project/markup.hpp"
#include "app/commands/editing.hpp"
#include "app/project/review_edits.hpp"
#include "app/report/json.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

using project::Mark;
using project::MarkKind;

std::uint64_t mark_id_in(const db::Records& records, const std::string& prefix) {
  std::vector<std::uint64_t> found;
  for (const auto& [id, mark] : records.marks) {
    if (!prefix.empty() && to_hex(id).starts_with(to_lower(prefix))) {
      found.push_back(id);
    }
  }
  if (found.size() != 1) {
    throw Error("'{}' begins the ids of {}. `maquette markup` lists them.", prefix,
                counted(found.size(), "mark"));
  }
  return found.front();
}

void list_marks(const Arguments& arguments, const Context& context) {
  const std::shared_ptr<Document> document = document_for(arguments, context);
  const assembly::Tree& tree = document->mockup()->tree();
  const std::vector<Mark> marks = project::marks_in(*document->records(), tree);
  if (arguments.has("--json")) {
    report::write_markup_json(context.out(), marks, tree);
    return;
  }
  for (const Mark& mark : marks) {
    context.out() << fmt::format(
        "{}  {:<9}  {}  {}\n", to_hex(mark.id).substr(0, 8), name_of(mark.kind),
        mark.is_lost ? "(deleted)" : tree.path_of(mark.ends[0].on), on_one_line(caption_of(mark)));
  }
  context.out() << (marks.empty() ? "No markup.\n" : "");
}

Mark mark_from(const Arguments& arguments, Edit& edit) {
  const MarkKind kind = project::mark_kind_named(to_lower(arguments.text("KIND")));
  const bool has_two_ends = kind != MarkKind::note && kind != MarkKind::text;
  if (!arguments.has("--at") || arguments.has("--to") != has_two_ends) {
    throw Error("For `{}`, give {}.", name_of(kind),
                has_two_ends ? "two points, with --at and --to" : "one point, with --at");
  }
  const Vec3 at = arguments.point("--at");
  const Vec3 to = has_two_ends ? arguments.point("--to") : at;
  if (has_two_ends && at == to) {
    throw Error("--at and --to are the same point.");
  }

  const assembly::Tree& tree = edit.tree();
  const assembly::Occurrence node = arguments.has("--on") ? tree.find(arguments.text("--on")) : 0;
  const assembly::Occurrence other =
      arguments.has("--to-on") ? tree.find(arguments.text("--to-on")) : node;
  std::string text = arguments.text("TEXT");
  if (kind == MarkKind::dimension) {
    text = format_length((to - at).norm(), unit_from(arguments)) + ' ' + text;
  }
  return {
      kind,
      text,
      {project::end_at(tree, node, at), project::end_at(tree, other, to)},
      arguments.has("--view") ? project::saved_view(edit.records(), arguments.text("--view")) : ""};
}

ExitStatus run_markup(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"KIND", "--delete", "--json"});
  if (arguments.has("--delete")) {
    return edit_project(arguments, context, [&](Edit& edit) {
      return delete_mark(edit, mark_id_in(edit.records(), arguments.text("--delete")));
    });
  }
  if (arguments.has("KIND")) {
    return edit_project(arguments, context,
                        [&](Edit& edit) { return add_mark(edit, mark_from(arguments, edit)); });
  }
  if (arguments.has("--at") || arguments.has("--to") || arguments.has("--on")) {
    throw Error("Give the kind of markup first: note, text, arrow, cloud or dimension.");
  }
  list_marks(arguments, context);
  return ExitStatus::clean;
}

}  // namespace

Command markup_command() {
  return {"markup",
          "List, add or delete notes, texts, arrows, clouds and kept dimensions",
          "maquette markup pump.maq note \"Deburr this edge\" --on /pump/guard --at 120,0,60",
          {project_parameter,
           {"KIND", "", "note, text, arrow, cloud or dimension"},
           {"TEXT", "", "Its words"},
           {"--at", "X,Y,Z", "Its place in the world: an arrow's tip, a cloud's middle"},
           {"--to", "X,Y,Z", "An arrow's tail, a point of a cloud's rim, a dimension's other end"},
           {"--on", "PATH", "The node that it moves with (the product)"},
           {"--to-on", "PATH", "The node that its second point moves with (the same)"},
           {"--view", "NAME", "The saved view in which the report is to show it"},
           {"--delete", "ID", "Delete the mark whose id begins so"},
           inches_parameter,
           json_parameter},
          run_markup};
}

}  // namespace maquette::commands
