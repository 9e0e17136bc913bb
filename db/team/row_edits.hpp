// An edit as whole rows before and after, which a three-way merge needs and a changeset lacks.
#pragma once

#include "db/changeset.hpp"
#include "db/team/link.hpp"

namespace maquette::db {

/// A value of any of SQLite's types.
struct Cell {
  int type = 0;  ///< SQLite's code for it.
  std::int64_t integer = 0;
  double real = 0;
  std::string bytes = {};

  bool operator==(const Cell&) const = default;
  static void fields(auto& self, auto& visit) {
    visit(self.type, self.integer, self.real, self.bytes);
  }
};

/// It is empty for a row that is not there.
using Cells = std::vector<Cell>;

struct RowEdit {
  std::string table;
  Cells key;
  Cells before = {};
  Cells after = {};

  static void fields(auto& self, auto& visit) {
    visit(self.table, self.key, self.before, self.after);
  }
};

using RowEdits = std::vector<RowEdit>;

/// Reads and writes whole rows of the recorded tables. It throws an `Error` for any other table.
class RowStore {
 public:
  explicit RowStore(const Database& database) : database_(database) {}

  const std::vector<std::string>& columns_of(const std::string& table);
  Cells read(const std::string& table, const Cells& key);

  /// An empty row deletes.
  void write(const std::string& table, const Cells& key, const Cells& row);

 private:
  struct Known {
    std::vector<std::string> columns;
    Statement select;
    Statement remove;
    Statement insert;
  };

  Known& known(const std::string& table);

  const Database& database_;
  std::map<std::string, Known> tables_;
};

/// The rows that a sound changeset touches, with only their tables and keys.
RowEdits rows_in(const Database& database, std::string changeset);

/// Takes the latest unsent deed out of the product and the history, and returns what it had done.
RowEdits take_back(const Database& database, const Unsent& unsent);

/// Inserts all that a query gives into a table of another database.
void copy_rows(const Database& from, std::string_view query, const Database& to,
               std::string_view table);

/// Whether a row names a part, a use or a shape that is not there.
bool has_dangling_rows(const Database& database);

/// Call it while an `Error` is being handled. It throws that again if the disk, a lock or the
/// memory was the cause, and not what the rows hold.
void rethrow_if_the_file_has_failed(const Database& database);

}  // namespace maquette::db
