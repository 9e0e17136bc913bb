#include "db/bom_rows.hpp"

#include "db/rows.hpp"

#include <map>

namespace maquette::db {
namespace {

using assembly::Part;
using assembly::Relation;

constexpr Table parts{"part", "id", "name, number, material, model, problem"};
constexpr Table relations{
    "relation", "id",
    "parent, child, sequence, ordinal, r11, r12, r13, x, r21, r22, r23, y, r31, r32, r33, z"};
constexpr Table attributes{"attribute", "part, name", "value"};
constexpr Table materials{"material", "name", "density"};

template <typename Row>
std::map<decltype(Row::id), Row> by_id(const std::vector<Row>& rows) {
  std::map<decltype(Row::id), Row> found;
  for (const Row& row : rows) {
    found.emplace(row.id, row);
  }
  return found;
}

std::map<std::pair<PartId, std::string>, std::string> attributes_of(const assembly::Bom& bom) {
  std::map<std::pair<PartId, std::string>, std::string> found;
  for (const Part& part : bom.parts) {
    for (const auto& [name, value] : part.attributes) {
      found[{part.id, name}] = value;
    }
  }
  return found;
}

}  // namespace

assembly::Bom read_bom(const Database& database) {
  assembly::Bom bom{{}, {}, {}};
  std::map<PartId, std::map<std::string, std::string>> attributes_by_part;
  for (Statement row(database, attributes.select()); row.step();) {
    attributes_by_part[row.integer<PartId>(0)][row.text(1)] = row.text(2);
  }
  for (Statement row(database, parts.select()); row.step();) {
    const auto id = row.integer<PartId>(0);
    bom.parts.push_back({id, row.text(1), row.text(2), row.text(3), row.optional<ModelId>(4),
                         row.text(5), std::move(attributes_by_part[id])});
  }

  for (Statement row(database, relations.select()); row.step();) {
    std::array<double, 12> matrix{};
    for (int at = 0; at < 12; ++at) {
      matrix[at] = row.real(5 + at);
    }
    bom.relations.push_back({row.integer<RelationId>(0), row.optional<PartId>(1),
                             row.integer<PartId>(2), row.integer<std::uint32_t>(3),
                             row.integer<std::uint32_t>(4), from_rows(matrix)});
  }
  for (Statement row(database, materials.select()); row.step();) {
    bom.densities[row.text(0)] = row.real(1);
  }
  return bom;
}

void write_bom(const Database& database, const assembly::Bom& before, const assembly::Bom& after) {
  const auto bind_part = [](Statement& row, const Part& part) {
    row.bind_each(part.name, part.number, part.material, part.model, part.problem);
  };
  const auto bind_relation = [](Statement& row, const Relation& relation) {
    row.bind_each(relation.parent, relation.child, relation.sequence, relation.ordinal);
    for (const double value : to_rows(relation.parent_from_child)) {
      row.bind(value);
    }
  };
  const auto bind_owner = [](Statement& row, const auto& key) { row.with(key.first, key.second); };

  write_rows(database, parts, by_id(before.parts), by_id(after.parts), start_with, bind_part);
  write_rows(database, relations, by_id(before.relations), by_id(after.relations), start_with,
             bind_relation);
  write_rows(database, attributes, attributes_of(before), attributes_of(after), bind_owner,
             go_on_with);
  write_rows(database, materials, before.densities, after.densities, start_with, go_on_with);
}

}  // namespace maquette::db
