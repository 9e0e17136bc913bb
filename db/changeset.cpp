#include "db/changeset.hpp"

#define SQLITE_ENABLE_SESSION
#include <sqlite3.h>

#include <algorithm>

namespace maquette::db {
namespace {

constexpr std::string_view unsound_step = "a step of its history is altered";

// The cache's column in `feature_model`, the only recorded table that holds a cache.
constexpr int plans_column = 3;

std::vector<bool> keys_of(const Database& database, std::string_view table) {
  std::vector<bool> is_key;
  for (Statement column(database, fmt::format("PRAGMA table_info(\"{}\")", table));
       column.step();) {
    is_key.push_back(column.integer<bool>(5));
  }
  return is_key;
}

// Whether a change fits a table with these keys. A step of an older format has fewer columns.
bool fits(const RowChange& change, const std::vector<bool>& is_key) {
  const auto columns = static_cast<int>(is_key.size());
  for (int column = 0; column < std::max(change.columns, columns); ++column) {
    const bool is_named = column < change.columns && change.is_key[column] != 0;
    const bool is_wanted =
        is_named || (column < change.columns && change.operation != SQLITE_UPDATE);
    if (column >= columns || is_named != is_key[column] ||
        (is_wanted && change.value(column, change.operation == SQLITE_INSERT) == nullptr)) {
      return false;
    }
  }
  return change.columns > 1;
}

}  // namespace

RowChange::RowChange(sqlite3_changeset_iter* change) : handle(change) {
  const char* name = nullptr;
  unsigned char* keys = nullptr;
  sqlite3changeset_op(change, &name, &columns, &operation, nullptr);
  sqlite3changeset_pk(change, &keys, nullptr);
  table = name;
  is_key = keys;
}

sqlite3_value* RowChange::value(int column, bool after) const {
  sqlite3_value* found = nullptr;
  (after ? sqlite3changeset_new : sqlite3changeset_old)(handle, column, &found);
  return found;
}

std::string_view bytes_of(sqlite3_value* value) {
  const auto* data = static_cast<const char*>(sqlite3_value_blob(value));
  return {data, static_cast<std::size_t>(sqlite3_value_bytes(value))};
}

void visit_changes(const Database& database, std::string changeset,
                   const std::function<void(const RowChange&)>& visit) {
  // SQLite reads a number to its end before it looks whether the bytes have ended.
  const auto size = static_cast<int>(changeset.size());
  changeset.append(16, '\0');

  sqlite3_changeset_iter* change = nullptr;
  database.verify(sqlite3changeset_start(&change, size, changeset.data()));
  const std::unique_ptr<sqlite3_changeset_iter, int (*)(sqlite3_changeset_iter*)> owner(
      change, sqlite3changeset_finalize);
  int status = SQLITE_ROW;
  while ((status = sqlite3changeset_next(change)) == SQLITE_ROW) {
    visit(RowChange(change));
  }
  if (status != SQLITE_DONE) {
    throw damaged(database, unsound_step);
  }
}

ChangesetValidator::ChangesetValidator(const Database& database) : database_(database) {
  for (const char* table : recorded_tables) {
    keys_[table] = keys_of(database, table);
  }
}

void ChangesetValidator::visit(std::string changeset,
                               const std::function<void(const RowChange&)>& visit) const {
  visit_changes(database_, std::move(changeset), [&](const RowChange& change) {
    if (!keys_.contains(change.table) || !fits(change, keys_.at(change.table))) {
      throw damaged(database_, unsound_step);
    }
    visit(change);
  });
}

bool differs_in_a_cache_only(sqlite3_changeset_iter* change) {
  const RowChange row(change);
  for (int column = 0; column < row.columns && row.table == "feature_model"; ++column) {
    sqlite3_value* expected = row.value(column, false);
    sqlite3_value* present = nullptr;
    sqlite3changeset_conflict(change, column, &present);
    if (column != plans_column && expected != nullptr && bytes_of(expected) != bytes_of(present)) {
      return false;
    }
  }
  return row.table == "feature_model";
}

}  // namespace maquette::db
