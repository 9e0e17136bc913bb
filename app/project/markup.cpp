#include "app/project/markup.hpp"

#include "app/project/review.hpp"
#include "db/history.hpp"
#include "modeler/base/text.hpp"

namespace maquette::project {
namespace {

db::PairState state_of(const assembly::Tree& tree, const std::array<Mark::End, 2>& ends) {
  return {tree.part_at(ends[0].on).model.value_or(ModelId()),
          tree.part_at(ends[1].on).model.value_or(ModelId()),
          tree.world_from(ends[0].on).inverse() * tree.world_from(ends[1].on)};
}

std::string words_for(MarkKind kind, const std::string& text) {
  if (trim(text).empty() && kind != MarkKind::arrow && kind != MarkKind::cloud) {
    throw Error("A {} needs some words.", name_of(kind));
  }
  return as_utf8(trim(text));
}

std::string subject_of(const db::Mark& mark) {
  return mark.text.empty() ? fmt::format("{} {}", mark.kind == "arrow" ? "an" : "a", mark.kind)
                           : fmt::format("the {} '{}'", mark.kind, mark.text);
}

db::Mark& stored_mark(Edit& edit, std::uint64_t id) {
  const auto found = edit.records().marks.find(id);
  if (found == edit.records().marks.end()) {
    throw Error("That markup has been deleted meanwhile.");
  }
  return found->second;
}

}  // namespace

MarkKind mark_kind_named(std::string_view name) {
  const auto* found = std::ranges::find(mark_kind_names, name);
  if (found == mark_kind_names.end()) {
    throw Error("'{}' is no kind of markup. Use note, text, arrow, cloud or dimension.", name);
  }
  return static_cast<MarkKind>(found - mark_kind_names.begin());
}

Mark::End end_at(const assembly::Tree& tree, Occurrence node, const Vec3& point) {
  return {node, tree.world_from(node).inverse() * point};
}

std::vector<Mark> marks_in(const db::Records& records, const assembly::Tree& tree) {
  std::vector<Mark> marks;
  for (const auto& [id, stored] : records.marks) {
    Mark mark{
        mark_kind_named(stored.kind), stored.text, {}, stored.view, id, stored.author, stored.time};
    for (const std::size_t end : {0, 1}) {
      const std::optional<Occurrence> node = tree.try_find(stored.ends[end].path);
      mark.ends[end] = {node.value_or(0), stored.ends[end].at};
      mark.is_lost = mark.is_lost || !node;
    }
    mark.is_outdated = mark.kind == MarkKind::dimension &&
                       (mark.is_lost || !is_as_it_was(state_of(tree, mark.ends), stored.state));
    marks.push_back(std::move(mark));
  }
  std::ranges::stable_sort(marks, {}, &Mark::time);
  return marks;
}

std::string caption_of(const Mark& mark) {
  return mark.is_outdated ? "Before a change: " + mark.text : mark.text;
}

std::string add_mark(Edit& edit, const Mark& mark) {
  const auto stored_end = [&](const Mark::End& end) {
    return db::Mark::End{edit.tree().path_of(end.on), end.at};
  };
  db::Mark stored{std::string(name_of(mark.kind)),
                  words_for(mark.kind, mark.text),
                  {stored_end(mark.ends[0]), stored_end(mark.ends[1])},
                  mark.view,
                  db::user_name(),
                  db::time_now(),
                  state_of(edit.tree(), mark.ends)};
  const auto id = static_cast<std::uint64_t>(random_id());
  return "Add " + subject_of(edit.records().marks[id] = std::move(stored));
}

std::string reword_mark(Edit& edit, std::uint64_t id, const std::string& text) {
  db::Mark& mark = stored_mark(edit, id);
  if (mark_kind_named(mark.kind) == MarkKind::dimension) {
    throw Error("A dimension says what was measured, and cannot be reworded.");
  }
  mark.text = words_for(mark_kind_named(mark.kind), text);
  return "Reword " + subject_of(mark);
}

std::string delete_mark(Edit& edit, std::uint64_t id) {
  std::string description = "Delete " + subject_of(stored_mark(edit, id));
  edit.records().marks.erase(id);
  return description;
}

}  // namespace maquette::project
