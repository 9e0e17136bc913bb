#include "db/unused_rows.hpp"

#include "db/changeset.hpp"
#include "db/packing.hpp"

#include <sqlite3.h>

#include <set>

namespace maquette::db {
namespace {

// The places of `part.model` and `feature_model.base` among their tables' columns.
constexpr int model_column = 4;
constexpr int base_column = 1;

std::set<std::int64_t> unreachable_shapes(const Database& database) try {
  std::set<std::int64_t> shapes;
  if (database.number("SELECT count(*) FROM team") > 0) {
    return shapes;  // An edit that waits to be sent or merged may name any shape.
  }
  for (Statement row(database,
                     "SELECT id FROM model EXCEPT SELECT model FROM part "
                     "EXCEPT SELECT base FROM feature_model");
       row.step();) {
    shapes.insert(row.integer(0));
  }
  for (Statement step(database, "SELECT changeset FROM history"); !shapes.empty() && step.step();) {
    visit_shapes(database, step.blob(0), [&](std::int64_t shape) { shapes.erase(shape); });
  }
  return shapes;
} catch (const Error&) {
  return {};  // A damaged step may name any shape. Undoing that step reports the damage.
}

}  // namespace

void visit_shapes(const Database& database, std::string changeset,
                  const std::function<void(std::int64_t)>& visit) {
  visit_changes(database, std::move(changeset), [&](const RowChange& row) {
    const int column = row.table == "part" ? model_column : base_column;
    if ((row.table != "part" && row.table != "feature_model") || column >= row.columns) {
      return;
    }
    for (const bool after : {false, true}) {
      if (sqlite3_value* value = row.value(column, after);
          value != nullptr && sqlite3_value_type(value) == SQLITE_INTEGER) {
        visit(sqlite3_value_int64(value));
      }
    }
  });
}

bool changes_shapes(const Database& database, std::string changeset) {
  bool does = false;
  visit_shapes(database, std::move(changeset), [&](std::int64_t) { does = true; });
  return does;
}

void drop_unused_rows(const Database& database) {
  Statement drop(database, "DELETE FROM model WHERE id = ?");
  for (const std::int64_t shape : unreachable_shapes(database)) {
    drop.with(shape).step();
  }

  std::map<std::int64_t, std::string> retired;
  for (Statement unused(database,
                        "SELECT id, geometry FROM model WHERE typeof(mesh) <> 'null' "
                        "AND id NOT IN (SELECT model FROM part WHERE model IS NOT NULL)");
       unused.step();) {
    retired[unused.integer(0)] = packed(unused.bytes(1));
  }
  Statement retire(database, "UPDATE model SET mesh = NULL, geometry = ? WHERE id = ?");
  for (const auto& [shape, geometry] : retired) {
    retire.with(Blob{geometry}, shape).step();
  }
  database.execute("DELETE FROM checkpoint WHERE part NOT IN (SELECT id FROM part)");
}

}  // namespace maquette::db
