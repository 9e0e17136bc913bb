// What SQLite's changesets may hold as steps of the history.
#pragma once

#include "db/database.hpp"

#include <array>
#include <map>
#include <vector>

struct sqlite3_changeset_iter;
struct sqlite3_value;

namespace maquette::db {

/// The tables that the history records: intent only. Caches, and the statuses that a check sets,
/// stay out of it.
inline constexpr std::array recorded_tables{
    "part",     "relation",      "attribute", "material",    "parameter",  "feature_model",
    "position", "saved_feature", "datum",     "imported",    "decision",   "rule",
    "view",     "change",        "setting",   "design_item", "attachment", "raised_problem",
    "mark",     "motion_item",   "baseline",  "comment"};

struct RowChange {
  sqlite3_changeset_iter* handle;
  std::string_view table;
  int operation = 0;
  int columns = 0;
  const unsigned char* is_key = nullptr;  ///< A flag for each column.

  explicit RowChange(sqlite3_changeset_iter* change);

  /// A column's value before or after the change, or null if the changeset does not hold it.
  sqlite3_value* value(int column, bool after) const;
};

/// The bytes of a text or a blob.
std::string_view bytes_of(sqlite3_value* value);

/// Throws `Error` if the bytes are no changeset.
void visit_changes(const Database& database, std::string changeset,
                   const std::function<void(const RowChange&)>& visit);

/// Checks that a step of this database's history holds only whole rows of the recorded tables.
class ChangesetValidator {
 public:
  explicit ChangesetValidator(const Database& database);

  /// Visits each change. Throws `Error` at the first unsound one, before `visit` sees it.
  void visit(std::string changeset, const std::function<void(const RowChange&)>& visit) const;

  const Database& database() const { return database_; }

 private:
  const Database& database_;
  std::map<std::string_view, std::vector<bool>> keys_;
};

/// Whether a row that is not as a change expects it differs only in a cache, such as a deleted one.
bool differs_in_a_cache_only(sqlite3_changeset_iter* change);

}  // namespace maquette::db
