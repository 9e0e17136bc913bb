#include "db/team/row_edits.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

namespace maquette::db {
namespace {

Cell cell_of(sqlite3_value* value) {
  const int type = value == nullptr ? SQLITE_NULL : sqlite3_value_type(value);
  return {type, type == SQLITE_INTEGER ? sqlite3_value_int64(value) : 0,
          type == SQLITE_FLOAT ? sqlite3_value_double(value) : 0,
          type == SQLITE_TEXT || type == SQLITE_BLOB ? std::string(bytes_of(value)) : ""};
}

Cells cells_in(const Statement& row) {
  Cells cells(sqlite3_column_count(row.handle()));
  for (int column = 0; column < std::ssize(cells); ++column) {
    cells[column] = cell_of(sqlite3_column_value(row.handle(), column));
  }
  return cells;
}

Statement& with_cells(Statement& statement, const Cells& cells) {
  statement.with();
  for (const Cell& cell : cells) {
    switch (cell.type) {
      case SQLITE_INTEGER:
        statement.bind(cell.integer);
        break;
      case SQLITE_FLOAT:
        statement.bind(cell.real);
        break;
      case SQLITE_TEXT:
        statement.bind(cell.bytes);
        break;
      default:
        statement.bind(cell.type == SQLITE_BLOB ? std::optional(Blob{cell.bytes}) : std::nullopt);
    }
  }
  return statement;
}

std::string insertion_into(std::string_view table, std::size_t columns) {
  return fmt::format("INSERT OR REPLACE INTO \"{}\" VALUES ({})", table,
                     fmt::join(std::string(columns, '?'), ", "));
}

}  // namespace

RowStore::Known& RowStore::known(const std::string& table) {
  if (const auto found = tables_.find(table); found != tables_.end()) {
    return found->second;
  }
  if (std::ranges::count(recorded_tables, table) == 0) {
    throw damaged(database_, "an edit names a table that it may not");
  }
  std::vector<std::string> columns;
  std::vector<std::string> keys;
  for (Statement column(database_, fmt::format("PRAGMA table_info(\"{}\")", table));
       column.step();) {
    columns.push_back(column.text(1));
    if (column.integer<bool>(5)) {
      keys.push_back(columns.back() + " = ?");
    }
  }
  const std::string rest = fmt::format("FROM \"{}\" WHERE {}", table, fmt::join(keys, " AND "));
  return tables_
      .emplace(table, Known{columns,
                            {database_, "SELECT * " + rest},
                            {database_, "DELETE " + rest},
                            {database_, insertion_into(table, columns.size())}})
      .first->second;
}

const std::vector<std::string>& RowStore::columns_of(const std::string& table) {
  return known(table).columns;
}

Cells RowStore::read(const std::string& table, const Cells& key) {
  Statement& select = known(table).select;
  Cells row = with_cells(select, key).step() ? cells_in(select) : Cells();
  select.with();
  return row;
}

void RowStore::write(const std::string& table, const Cells& key, const Cells& row) {
  (row.empty() ? with_cells(known(table).remove, key) : with_cells(known(table).insert, row))
      .step();
}

RowEdits rows_in(const Database& database, std::string changeset) {
  RowEdits edits;
  visit_changes(database, std::move(changeset), [&](const RowChange& change) {
    RowEdit& edit = edits.emplace_back(RowEdit{std::string(change.table)});
    for (int column = 0; column < change.columns; ++column) {
      if (change.is_key[column] != 0) {
        edit.key.push_back(cell_of(change.value(column, change.operation == SQLITE_INSERT)));
      }
    }
  });
  return edits;
}

RowEdits take_back(const Database& database, const Unsent& unsent) {
  RowStore store(database);
  RowEdits edits = rows_in(database, unsent.deed.changeset);
  for (RowEdit& edit : edits) {
    edit.after = store.read(edit.table, edit.key);
  }
  if (std::ranges::any_of(tables_in(database, unsent.bookkeeping),
                          [](const std::string& table) { return table != "history"; }) ||
      !apply_changeset(database, unsent.deed.changeset, true) ||
      !apply_changeset(database, unsent.bookkeeping, true)) {
    throw Error(
        "{}: '{}' cannot be merged, because another program has changed its rows since. `share "
        "--stop` frees this copy with all its work.",
        database.name(), unsent.deed.description);
  }
  for (RowEdit& edit : edits) {
    edit.before = store.read(edit.table, edit.key);
  }
  return edits;
}

void copy_rows(const Database& from, std::string_view query, const Database& to,
               std::string_view table) {
  Statement row(from, query);
  Statement insert(to, insertion_into(table, sqlite3_column_count(row.handle())));
  while (row.step()) {
    with_cells(insert, cells_in(row)).step();
  }
}

bool has_dangling_rows(const Database& database) {
  int count = 0;
  int highest = 0;
  sqlite3_db_status(database.handle(), SQLITE_DBSTATUS_DEFERRED_FKS, &count, &highest, 0);
  return count > 0;
}

void rethrow_if_the_file_has_failed(const Database& database) {
  if (database.take_failure()) {
    throw;
  }
}

}  // namespace maquette::db
