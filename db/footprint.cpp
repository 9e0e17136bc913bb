#include "db/footprint.hpp"

#include "modeler/base/text.hpp"

#define SQLITE_ENABLE_SESSION
#include <sqlite3.h>

#include <algorithm>
#include <memory>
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

// Null if the changeset does not hold it.
sqlite3_value* value_of(sqlite3_changeset_iter* change, int column, bool after) {
  sqlite3_value* value = nullptr;
  (after ? sqlite3changeset_new : sqlite3changeset_old)(change, column, &value);
  return value;
}

}  // namespace

Footprint::Footprint(const Database& database, std::string changeset) {
  sqlite3_changeset_iter* change = nullptr;
  database.verify(
      sqlite3changeset_start(&change, static_cast<int>(changeset.size()), changeset.data()));
  const std::unique_ptr<sqlite3_changeset_iter, int (*)(sqlite3_changeset_iter*)> owner(
      change, sqlite3changeset_finalize);

  while (sqlite3changeset_next(change) == SQLITE_ROW) {
    const char* table = nullptr;
    unsigned char* is_key = nullptr;
    int columns = 0;
    int operation = 0;
    sqlite3changeset_op(change, &table, &columns, &operation, nullptr);
    sqlite3changeset_pk(change, &is_key, nullptr);

    if (std::string_view(table) == "change") {
      lists_changes_ = true;
      continue;
    }
    note_names(database, change, table, operation);

    const bool is_new = operation == SQLITE_INSERT;
    if (std::string_view(table) == "part" && operation != SQLITE_UPDATE) {
      created_or_deleted_.insert(sqlite3_value_int64(value_of(change, 0, is_new)));
    }
    for (const int column : references_in(table)) {
      for (const bool after : {false, true}) {
        if (sqlite3_value* part = value_of(change, column, after)) {
          built_on_.insert(sqlite3_value_int64(part));
        }
      }
    }

    // A position, the imported one behind it and the expressions that it follows are one thing.
    const bool is_position = is_among("imported position attachment", table);
    std::string key;
    for (int column = 0; column < (is_position ? 1 : columns); ++column) {
      sqlite3_value* value = is_key[column] != 0 ? value_of(change, column, is_new) : nullptr;
      if (const void* bytes = value != nullptr ? sqlite3_value_text(value) : nullptr) {
        key.append(static_cast<const char*>(bytes)).push_back('\0');
      }
    }

    rows_.emplace(is_position ? "relation" : table, std::move(key));
  }
}

void Footprint::note_names(const Database& database, sqlite3_changeset_iter* change,
                           std::string_view table, int operation) {
  const bool is_new = operation == SQLITE_INSERT;
  const auto number = [&](int column) -> std::int64_t {
    return sqlite3_value_int64(value_of(change, column, is_new));
  };
  std::optional<std::int64_t> edited;
  if (table == "relation" && operation == SQLITE_UPDATE) {
    swaps_a_part_ = swaps_a_part_ || value_of(change, 2, true) != nullptr;
    edited =
        database.number(fmt::format("SELECT max(parent) FROM relation WHERE id = {}", number(0)));
  } else if (table == "part" && is_new) {
    created_names_.emplace(static_cast<const char*>(sqlite3_value_blob(value_of(change, 1, true))),
                           sqlite3_value_bytes(value_of(change, 1, true)));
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
