#include "db/bom_rows.hpp"

#include <map>

namespace maquette::db {
namespace {

using assembly::Part;
using assembly::Relation;

constexpr std::string_view part_columns = "id, name, number, material, model, problem";
constexpr std::string_view relation_columns =
    "id, parent, child, sequence, ordinal, r11, r12, r13, x, r21, r22, r23, y, r31, r32, r33, z";

void bind_row(Statement& statement, const Part& part) {
  statement.with(part.id, part.name, part.number, part.material, part.model, part.problem);
}

void bind_row(Statement& statement, const Relation& relation) {
  statement.with(relation.id, relation.parent, relation.child, relation.sequence, relation.ordinal);
  for (const double value : to_rows(relation.parent_from_child)) {
    statement.bind(value);
  }
}

template <typename Row>
void write_rows(const Database& database, std::string_view table, std::string_view columns,
                const std::vector<Row>& before, const std::vector<Row>& after) {
  // In the order of their ids, which is the order in which SQLite stores them.
  std::map<decltype(Row::id), std::pair<const Row*, const Row*>> rows;
  for (const Row& row : before) {
    rows[row.id].first = &row;
  }
  for (const Row& row : after) {
    rows[row.id].second = &row;
  }

  std::string marks = "?";
  for (const char letter : columns) {
    marks += letter == ',' ? ", ?" : "";
  }
  Statement insert(database, fmt::format("INSERT INTO {} ({}) VALUES ({})", table, columns, marks));
  Statement update(database,
                   fmt::format("UPDATE {} SET ({}) = ({}) WHERE id = ?1", table, columns, marks));
  Statement remove(database, fmt::format("DELETE FROM {} WHERE id = ?", table));
  for (const auto& [id, versions] : rows) {
    const auto [old_row, new_row] = versions;
    if (new_row == nullptr) {
      remove.with(id).step();
    } else if (old_row == nullptr || *old_row != *new_row) {
      Statement& write = old_row == nullptr ? insert : update;
      bind_row(write, *new_row);
      write.step();
    }
  }
}

}  // namespace

assembly::Bom read_bom(const Database& database) {
  assembly::Bom bom;
  for (Statement row(database, fmt::format("SELECT {} FROM part", part_columns)); row.step();) {
    bom.parts.push_back({row.integer<PartId>(0), row.text(1), row.text(2), row.text(3),
                         row.optional<ModelId>(4), row.text(5)});
  }

  for (Statement row(database, fmt::format("SELECT {} FROM relation", relation_columns));
       row.step();) {
    std::array<double, 12> matrix{};
    for (int at = 0; at < 12; ++at) {
      matrix[at] = row.real(5 + at);
    }
    bom.relations.push_back({row.integer<RelationId>(0), row.optional<PartId>(1),
                             row.integer<PartId>(2), row.integer<std::uint32_t>(3),
                             row.integer<std::uint32_t>(4), from_rows(matrix)});
  }
  return bom;
}

void write_bom(const Database& database, const assembly::Bom& before, const assembly::Bom& after) {
  write_rows(database, "part", part_columns, before.parts, after.parts);
  write_rows(database, "relation", relation_columns, before.relations, after.relations);
}

}  // namespace maquette::db
