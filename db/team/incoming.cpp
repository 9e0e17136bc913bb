#include "db/team/incoming.hpp"

#include "db/bom_rows.hpp"
#include "db/records.hpp"
#include "db/team/row_edits.hpp"
#include "db/unused_rows.hpp"
#include "modeler/base/limits.hpp"

#include <sqlite3.h>

namespace maquette::db {
namespace {

// The places of `r11` and `z` among the columns of a relation.
constexpr int first_pose_column = 5;
constexpr int last_pose_column = 16;

// What has to be looked at after a deed. A mere move spares the reading of the whole product.
struct Reach {
  bool has_records = false;
  bool has_structure = false;
  std::vector<std::int64_t> moved;
};

bool is_a_move(const RowChange& change) {
  for (int column = 0; column < change.columns && change.operation == SQLITE_UPDATE; ++column) {
    if ((column < first_pose_column || column > last_pose_column) &&
        change.value(column, true) != nullptr) {
      return false;
    }
  }
  return change.table == "relation" && change.operation == SQLITE_UPDATE;
}

Reach reach_of(const Database& database, const Deed& deed) try {
  Reach reach;
  ChangesetValidator(database).visit(deed.changeset, [&](const RowChange& change) {
    if (is_a_move(change)) {
      reach.moved.push_back(sqlite3_value_int64(change.value(0, false)));
    } else if (!is_of_the_product(change.table) || change.table == "change") {
      reach.has_records = true;
    } else {
      reach.has_structure = reach.has_structure || change.table != "attribute";
    }
  });
  return reach;
} catch (const Error&) {
  throw Error("it is malformed");
}

bool are_in_order(const Database& database, const std::vector<std::int64_t>& relations) {
  Statement row(
      database,
      "SELECT r11, r12, r13, x, r21, r22, r23, y, r31, r32, r33, z FROM relation WHERE id = ?");
  return std::ranges::all_of(relations, [&](std::int64_t id) {
    std::array<double, 12> matrix{};
    row.with(id).step();
    for (int at = 0; at < 12; ++at) {
      matrix.at(at) = row.real(at);
    }
    return is_rigid(from_rows(matrix)) && limit::is_in_reach(from_rows(matrix).origin);
  });
}

}  // namespace

std::optional<std::string> take_deed(const Database& database, const Deed& deed,
                                     const ProductCheck& check) try {
  database.take_failure();
  Transaction attempt(database, Transaction::Mode::write);
  if (deed.changeset.empty() && deed.kind == Deed::Kind::edit) {
    throw Error("it is malformed");
  }
  const Reach reach = reach_of(database, deed);
  std::set<ModelId> shapes;
  visit_shapes(database, deed.changeset,
               [&](std::int64_t id) { shapes.insert(static_cast<ModelId>(id)); });
  add_absent_shapes(database, shapes);
  if (!apply_changeset(database, deed.changeset, false) || has_dangling_rows(database)) {
    throw Error("it does not fit the product");
  }
  if (reach.has_records) {
    read_records(database);
  }
  if (reach.has_structure || !are_in_order(database, reach.moved)) {
    check(assembly::Tree(read_bom(database)));
  }
  enter(database, deed);
  attempt.commit();
  return std::nullopt;
} catch (const Error& error) {
  rethrow_if_the_file_has_failed(database);
  return error.what();
}

}  // namespace maquette::db
