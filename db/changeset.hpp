// What SQLite's changesets may hold as steps of the history.
#pragma once

#include "db/database.hpp"

#include <array>
#include <map>
#include <set>
#include <span>
#include <vector>

struct sqlite3_changeset_iter;
struct sqlite3_session;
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

/// Notes the changes that are made to some tables while it lives.
class Recording {
 public:
  Recording(const Database& database, std::span<const char* const> tables);

  /// It is empty if all is as it was.
  std::string changeset() const;

 private:
  const Database& database_;
  std::unique_ptr<sqlite3_session, void (*)(sqlite3_session*)> session_;
};

/// Applies a sound changeset, or its inverse. Returns false, with nothing changed, if the rows are
/// not as it expects them. It leaves the table `skipped` as it is.
bool apply_changeset(const Database& database, std::string changeset, bool backwards,
                     std::string_view skipped = {});

/// The tables that a changeset changes.
std::set<std::string> tables_in(const Database& database, std::string changeset);

/// Whether a table holds the product, and not what reviewers add to it.
bool is_of_the_product(std::string_view table);

}  // namespace maquette::db
