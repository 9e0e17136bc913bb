#include "db/footprint.hpp"

#include "modeler/base/text.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace maquette::db {
namespace {

template <typename Item>
bool share_some(const std::set<Item>& a, const std::set<Item>& b) {
  return std::ranges::any_of(a, [&](const Item& item) { return b.contains(item); });
}

bool is_beside_part(std::string_view table) {
  return is_among("attribute datum parameter feature_model", table);
}

// The columns that name a part.
std::vector<int> references_in(std::string_view table) {
  if (table == "relation") {
    return {1, 2};
  }
  return is_beside_part(table) || table == "decision" ? std::vector{0} : std::vector<int>();
}

}  // namespace

Footprint::Footprint(const ChangesetValidator& steps, std::string changeset) {
  steps.visit(std::move(changeset), [&](const RowChange& change) {
    const std::string_view table = change.table;
    const int operation = change.operation;
    if (table == "change") {
      lists_changes_ = true;
      return;
    }
    note_names(steps.database(), change);

    const bool is_new = operation == SQLITE_INSERT;
    if (table == "part" && operation != SQLITE_UPDATE) {
      created_or_deleted_.insert(sqlite3_value_int64(change.value(0, is_new)));
    }
    for (const int column : references_in(table)) {
      for (const bool after : {false, true}) {
        if (sqlite3_value* part = change.value(column, after)) {
          built_on_.insert(sqlite3_value_int64(part));
        }
      }
    }

    // A position, the imported one behind it and the expressions that it follows are one thing.
    const bool is_position = is_among("imported position attachment", table);
    std::string key;
    for (int column = 0; column < (is_position ? 1 : change.columns); ++column) {
      sqlite3_value* value = change.is_key[column] != 0 ? change.value(column, is_new) : nullptr;
      if (const void* bytes = value != nullptr ? sqlite3_value_text(value) : nullptr) {
        key.append(static_cast<const char*>(bytes)).push_back('\0');
      }
    }

    rows_.emplace(is_position ? "relation" : table, std::move(key));
  });
}

void Footprint::note_names(const Database& database, const RowChange& change) {
  const std::string_view table = change.table;
  const int operation = change.operation;
  const bool is_new = operation == SQLITE_INSERT;
  const auto number = [&](int column) -> std::int64_t {
    return sqlite3_value_int64(change.value(column, is_new));
  };
  std::optional<std::int64_t> edited;
  if (table == "relation" && operation == SQLITE_UPDATE) {
    swaps_a_part_ = swaps_a_part_ || change.value(2, true) != nullptr;
    edited =
        database.number(fmt::format("SELECT max(parent) FROM relation WHERE id = {}", number(0)));
  } else if (table == "part" && is_new) {
    created_names_.emplace(bytes_of(change.value(1, true)));
  } else if (table == "relation" || table == "part" || is_beside_part(table)) {
    edited = number(table == "relation" ? 1 : 0);
  }
  if (Statement name(database, "SELECT name FROM part WHERE id = ?");
      edited && name.with(*edited).step()) {
    edited_names_.insert(name.text(0));
  }
}

bool Footprint::meets(const Footprint& later) const {
  return share_some(rows_, later.rows_) || share_some(created_or_deleted_, later.built_on_) ||
         share_some(built_on_, later.created_or_deleted_) ||
         (later.swaps_a_part_ && share_some(edited_names_, later.created_names_));
}

}  // namespace maquette::db
