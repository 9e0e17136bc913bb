#include "db/changeset.hpp"
#include "modeler/base/text.hpp"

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

// Whether a row that is not as a change expects it differs only in a cache, such as a deleted one.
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

// SQLite trusts the framing of a changeset, and never ends on one whose last table's name is cut
// off.
class FrameReader {
 public:
  explicit FrameReader(std::string_view bytes) : rest_(bytes) {}

  bool is_whole() {
    std::uint64_t columns = 0;
    while (!rest_.empty() && is_sound_) {
      const int mark = byte();
      if (mark == 'T') {
        columns = number();
        skip(columns);
        skip(std::min(rest_.find('\0'), rest_.size()) + 1);
        continue;
      }
      is_sound_ =
          columns > 0 && (mark == SQLITE_INSERT || mark == SQLITE_UPDATE || mark == SQLITE_DELETE);
      byte();
      for (std::uint64_t left = mark == SQLITE_UPDATE ? 2 * columns : columns;
           left > 0 && is_sound_; --left) {
        const int type = byte();
        is_sound_ = is_sound_ && type <= SQLITE_NULL;
        skip(type == SQLITE_INTEGER || type == SQLITE_FLOAT ? 8
             : type == SQLITE_TEXT || type == SQLITE_BLOB   ? number()
                                                            : 0);
      }
    }
    return is_sound_;
  }

 private:
  void skip(std::uint64_t count) {
    is_sound_ = is_sound_ && count <= rest_.size();
    rest_.remove_prefix(std::min<std::uint64_t>(count, rest_.size()));
  }

  int byte() {
    const int value = rest_.empty() ? 0 : static_cast<unsigned char>(rest_.front());
    skip(1);
    return value;
  }

  // It has seven bits to a byte, the highest first.
  std::uint64_t number() {
    std::uint64_t value = 0;
    for (int count = 0; count < 5; ++count) {
      const int next = byte();
      value = value << 7 | (next & 127);
      if (next < 128) {
        return value;
      }
    }
    is_sound_ = false;
    return 0;
  }

  std::string_view rest_;
  bool is_sound_ = true;
};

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
  if (!FrameReader(changeset).is_whole()) {
    throw damaged(database, unsound_step);
  }
  const auto size = static_cast<int>(changeset.size());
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

Recording::Recording(const Database& database, std::span<const char* const> tables)
    : database_(database), session_(nullptr, sqlite3session_delete) {
  sqlite3_session* created = nullptr;
  database.verify(sqlite3session_create(database.handle(), "main", &created));
  session_.reset(created);
  for (const char* table : tables) {
    database.verify(sqlite3session_attach(created, table));
  }
}

std::string Recording::changeset() const {
  int size = 0;
  void* bytes = nullptr;
  database_.verify(sqlite3session_changeset(session_.get(), &size, &bytes));
  const std::unique_ptr<void, void (*)(void*)> owner(bytes, sqlite3_free);
  return size > 0 ? std::string(static_cast<const char*>(bytes), size) : "";
}

bool apply_changeset(const Database& database, std::string changeset, bool backwards,
                     std::string_view skipped) {
  const auto is_applied = [](void* left_out, const char* table) {
    return *static_cast<std::string_view*>(left_out) == table ? 0 : 1;
  };
  const auto refuse = [](void*, int conflict, sqlite3_changeset_iter* change) {
    return conflict == SQLITE_CHANGESET_DATA && differs_in_a_cache_only(change)
               ? SQLITE_CHANGESET_REPLACE
               : SQLITE_CHANGESET_ABORT;
  };
  const int status = sqlite3changeset_apply_v2(
      database.handle(), static_cast<int>(changeset.size()), changeset.data(), is_applied, refuse,
      &skipped, nullptr, nullptr, backwards ? SQLITE_CHANGESETAPPLY_INVERT : 0);
  if (status == SQLITE_ABORT || (status & 0xFF) == SQLITE_CONSTRAINT || status == SQLITE_MISMATCH) {
    return false;
  }
  database.verify(status);
  return true;
}

std::set<std::string> tables_in(const Database& database, std::string changeset) {
  std::set<std::string> tables;
  visit_changes(database, std::move(changeset),
                [&](const RowChange& change) { tables.emplace(change.table); });
  return tables;
}

bool is_of_the_product(std::string_view table) {
  return !is_among(
      "decision rule view setting saved_feature raised_problem mark motion_item baseline comment",
      table);
}

}  // namespace maquette::db
