#include "db/team/row_merging.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

namespace maquette::db {
namespace {

using Columns = std::vector<std::size_t>;

constexpr std::size_t most_sides = 8;
constexpr std::size_t longest_side = 160;

// Columns that mean something only together are merged as one. Returns the name of a column's
// group.
std::string group_of(const std::string& table, const std::string& column) {
  if (is_among("relation datum imported", table) &&
      is_among("parent r11 r12 r13 x r21 r22 r23 y r31 r32 r33 z", column)) {
    return "position";
  }
  if (is_among("decision raised_problem", table) &&
      is_among("status author time model_a model_b a_from_b", column)) {
    return "status";
  }
  return table == "part" && is_among("model problem", column)               ? "shape"
         : table == "feature_model"                                         ? "features"
         : table == "relation" && column == "child"                         ? "part"
         : is_among("part relation decision raised_problem comment", table) ? column
                                                                            : "value";
}

// The first line in which a text differs from another.
std::string_view telling_line(std::string_view text, std::string_view other) {
  const auto at = static_cast<std::size_t>(std::ranges::mismatch(text, other).in1 - text.begin());
  const std::size_t start = at == 0 ? 0 : text.rfind('\n', at - 1) + 1;
  std::string_view rest = text.substr(start);
  return trim(take_line(rest)).substr(0, longest_side);
}

Cell integer_cell(std::int64_t value) {
  return {SQLITE_INTEGER, value};
}

}  // namespace

// One row in its three states.
class RowMerger::Row {
 public:
  Row(RowMerger& merger, RowEdit& edit, const RowEdits& all, Result& result)
      : merger_(merger),
        edit_(edit),
        all_(all),
        result_(result),
        columns_(merger.store_.columns_of(edit.table)),
        theirs_(merger.store_.read(edit.table, edit.key)) {
    for (const Cells* row : {&edit.before, &edit.after}) {
      if (!row->empty() && row->size() != columns_.size()) {
        throw Error("it was made in another format of the project");
      }
    }
  }

  void merge(bool insists) {
    if (theirs_ == edit_.after) {
      return;
    }
    if (edit_.table == "rule" && edit_.before.empty() && !theirs_.empty()) {
      const std::int64_t free = merger_.database_.number("SELECT max(number) + 1 FROM rule");
      edit_.after[0] = edit_.key[0] = integer_cell(merger_.rules_[edit_.key[0].integer] = free);
      theirs_.clear();
    }
    if (edit_.table == "decision" && edit_.before.empty() && !theirs_.empty()) {
      edit_.before = blank_decision();
    }
    const bool both_have_it = !edit_.before.empty() && !edit_.after.empty() && !theirs_.empty();
    if (is_as_it_was() || edit_.table == "change" || (insists && !both_have_it)) {
      write(edit_.after);
    } else if (both_have_it) {
      merge_columns(insists);
    } else {
      add_clash("", differing_columns());
    }
  }

 private:
  void write(const Cells& row) { merger_.store_.write(edit_.table, edit_.key, row); }

  std::size_t place_of(std::string_view column) const {
    return std::ranges::find(columns_, column) - columns_.begin();
  }

  // A cache or a place among siblings is nobody's work.
  bool is_as_it_was() const {
    if (!edit_.after.empty() || theirs_.size() != edit_.before.size()) {
      return theirs_ == edit_.before;
    }
    return std::ranges::all_of(columns_, [&](const std::string& column) {
      return is_among("plans sequence ordinal", column) ||
             theirs_[place_of(column)] == edit_.before[place_of(column)];
    });
  }

  Cells blank_decision() const {
    Cells blank = theirs_;
    for (const char* column : {"status", "note", "assignee"}) {
      blank[place_of(column)].bytes.clear();
    }
    blank[place_of("thread")] = integer_cell(0);
    return blank;
  }

  static bool agree(const Cells& one, const Cells& other, const Columns& group) {
    return std::ranges::all_of(group, [&](std::size_t at) { return one[at] == other[at]; });
  }

  Columns differing_columns() const {
    const Cells& one = edit_.after.empty() ? edit_.before : edit_.after;
    const Cells& other = theirs_.empty() ? edit_.before : theirs_;
    Columns columns;
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      if (one[at] != other[at]) {
        columns.push_back(at);
      }
    }
    return columns;
  }

  void merge_columns(bool insists) {
    std::map<std::string, Columns> groups;
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      groups[group_of(edit_.table, columns_[at])].push_back(at);
    }
    Cells merged = theirs_;
    for (const auto& [name, group] : groups) {
      // Without a status, the rest of its group only says who wrote the note.
      const Columns telling = name == "status" && edit_.before[place_of("status")].bytes.empty()
                                  ? Columns{place_of("status")}
                                  : group;
      if (agree(edit_.after, edit_.before, telling) || agree(edit_.after, theirs_, group)) {
        continue;
      }
      const bool is_free = agree(theirs_, edit_.before, telling) || name == "sequence";
      if (!is_free && can_settle(name, merged)) {
        continue;
      }
      if (!is_free && !insists) {
        add_clash(name, group);
      }
      for (const std::size_t at : group) {
        merged[at] = edit_.after[at];
      }
    }
    write(merged);
  }

  bool edits(std::string_view tables, const Cells* key = nullptr) const {
    return std::ranges::any_of(all_, [&](const RowEdit& other) {
      return is_among(tables, other.table) && (key == nullptr || other.key == *key);
    });
  }

  // Both sides have changed a group, but some groups only follow from others.
  bool can_settle(const std::string& group, Cells& merged) {
    if (group == "shape") {
      return edits("feature_model", &edit_.key) &&
             merger_.store_.read("feature_model", edit_.key).size() > 1;
    }
    if (group == "position" && edit_.table == "relation") {
      Statement driven(merger_.database_,
                       "SELECT 1 FROM position WHERE relation = ?1 UNION SELECT 1 FROM attachment "
                       "WHERE relation = ?1");
      return edits("parameter position design_item") &&
             edit_.after[place_of("parent")] == theirs_[place_of("parent")] &&
             driven.with(edit_.key[0].integer).step();
    }
    if (group == "thread") {
      merger_.threads_[edit_.after[place_of(group)].integer] = theirs_[place_of(group)].integer;
      return true;
    }
    if (group == "status") {
      return std::ranges::all_of(columns_, [&](const std::string& column) {
        return !is_among("status model_a model_b a_from_b", column) ||
               edit_.after[place_of(column)] == theirs_[place_of(column)];
      });
    }
    return group == "ordinal" || (group == "features" && merge_features(merged));
  }

  bool merge_features(Cells& merged) {
    const std::size_t content = place_of("content");
    const std::size_t base = place_of("base");
    const std::optional<std::string> features =
        edit_.after[base] != edit_.before[base] && edit_.after[base] != theirs_[base]
            ? std::nullopt
            : merger_.merge_features_({edit_.before[content].bytes, edit_.after[content].bytes,
                                       theirs_[content].bytes});
    if (features) {
      merged[content].bytes = *features;
      result_.to_rebuild.insert(static_cast<PartId>(edit_.key[0].integer));
    }
    return features.has_value();
  }

  std::string side_text(const Cells& row, const Cells& other, const Columns& group) const {
    if (row.empty()) {
      return "deleted";
    }
    const auto has = [&](std::string_view column) {
      return std::ranges::count(group, place_of(column)) > 0;
    };
    if (place_of("r11") < columns_.size() && (has("x") || has("y") || has("z") || has("r11"))) {
      std::array<double, 12> matrix{};
      std::ranges::transform(std::span(row).subspan(place_of("r11"), 12), matrix.begin(),
                             &Cell::real);
      const Pose pose = from_rows(matrix);
      const bool is_elsewhere =
          has("parent") && !other.empty() && row[place_of("parent")] != other[place_of("parent")];
      return "at " + format_place(pose.origin) +
             (pose.linear.isIdentity() ? "" : ", turned " + describe_turn(pose.linear)) +
             (is_elsewhere ? ", in " + name_of_part(row[place_of("parent")].integer) : "");
    }
    std::vector<std::string> pieces;
    for (const std::size_t at : group) {
      const Cell& cell = row[at];
      if (cell.type == SQLITE_TEXT && columns_[at] != "time" &&
          (other.empty() || cell != other[at])) {
        pieces.push_back(as_utf8(
            telling_line(cell.bytes, other.empty() ? "" : std::string_view(other[at].bytes))));
      } else if (cell.type == SQLITE_FLOAT) {
        pieces.push_back(format_number(cell.real));
      }
    }
    std::erase(pieces, "");
    return pieces.empty() ? "changed" : fmt::format("{}", fmt::join(pieces, ", "));
  }

  std::string name_of_part(std::int64_t id) const {
    Statement name(merger_.database_, "SELECT name FROM part WHERE id = ?");
    if (name.with(id).step()) {
      return name.text(0);
    }
    const auto own = std::ranges::find_if(all_, [&](const RowEdit& other) {
      return other.table == "part" && other.key[0].integer == id && other.before.size() > 1;
    });
    return own == all_.end() ? "a deleted part" : as_utf8(own->before[1].bytes);
  }

  std::string subject() const {
    const Cells& row = edit_.after.empty() ? edit_.before : edit_.after;
    const std::string& table = edit_.table;
    if (is_among("part datum feature_model relation", table)) {
      return name_of_part(row[table == "relation" ? place_of("child") : 0].integer);
    }
    if (is_among("attribute parameter", table)) {
      return fmt::format("the {} '{}' of {}", table, as_utf8(row[1].bytes),
                         name_of_part(row[0].integer));
    }
    if (table == "decision") {
      return as_utf8(fmt::format("the decision on {} against {}", row[1].bytes, row[2].bytes));
    }
    std::string noun = table;
    std::ranges::replace(noun, '_', ' ');
    const auto named = std::ranges::find(row, SQLITE_TEXT, &Cell::type);
    return "the " + noun + (named == row.end() ? "" : " '" + as_utf8(named->bytes) + "'");
  }

  void add_clash(const std::string& group, const Columns& columns) {
    if (result_.clashes.size() < most_sides) {
      const auto last = merger_.last_edits_.find(to_bytes(edit_.table, edit_.key));
      result_.clashes.push_back(
          {group.empty() || group == "value" ? subject()
                                             : fmt::format("the {} of {}", group, subject()),
           side_text(edit_.after, theirs_, columns), side_text(theirs_, edit_.after, columns),
           last == merger_.last_edits_.end() ? "" : last->second});
    }
  }

  RowMerger& merger_;
  RowEdit& edit_;
  const RowEdits& all_;
  Result& result_;
  const std::vector<std::string>& columns_;
  Cells theirs_;
};

void RowMerger::note_theirs(const Deed& deed) {
  for (const RowEdit& row : rows_in(database_, deed.changeset)) {
    last_edits_[to_bytes(row.table, row.key)] =
        fmt::format("{}{}: {}", deed.origin.author, deed.kind == Deed::Kind::undo ? " undid" : "",
                    deed.description);
  }
}

void RowMerger::follow_renumbering(RowEdit& edit) {
  const std::vector<std::string>& columns = store_.columns_of(edit.table);
  for (const auto& [tables, column, numbers] : {std::tuple("baseline", "step", &steps_),
                                                {"rule", "number", &rules_},
                                                {"comment decision", "thread", &threads_}}) {
    const auto at = static_cast<std::size_t>(std::ranges::find(columns, column) - columns.begin());
    for (Cells* row : {&edit.before, &edit.after, edit.table == "rule" ? &edit.key : nullptr}) {
      if (is_among(tables, edit.table) && row != nullptr && at < row->size() &&
          numbers->contains((*row)[at].integer)) {
        (*row)[at].integer = numbers->at((*row)[at].integer);
      }
    }
  }
}

RowMerger::Result RowMerger::merge(RowEdits edits, bool insists) {
  // A comment learns of its thread from its decision.
  std::ranges::stable_partition(edits, [](const RowEdit& edit) { return edit.table != "comment"; });
  Result result;
  for (RowEdit& edit : edits) {
    follow_renumbering(edit);
    Row(*this, edit, edits, result).merge(insists);
  }
  return result;
}

}  // namespace maquette::db
