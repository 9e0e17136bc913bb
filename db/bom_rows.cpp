#include "db/bom_rows.hpp"

#include "db/rows.hpp"
#include "modeler/base/text.hpp"

#include <map>

namespace maquette::db {
namespace {

using assembly::Part;
using assembly::Relation;

constexpr Table parts{"part", "id", "name, number, material, model, problem, owner"};
constexpr Table relations{
    "relation", "id",
    "parent, child, sequence, ordinal, fixed, "
    "r11, r12, r13, x, r21, r22, r23, y, r31, r32, r33, z, instance, colours"};
constexpr Table datums{"datum", "part", "r11, r12, r13, x, r21, r22, r23, y, r31, r32, r33, z"};
constexpr Table imports{"imported", "relation",
                        "assembly, r11, r12, r13, x, r21, r22, r23, y, r31, r32, r33, z"};
constexpr Table attributes{"attribute", "part, name", "value"};
constexpr Table parameters{"parameter", "part, name", "expression, unit"};
constexpr Table features{"feature_model", "part", "base, content, plans"};
constexpr Table positions{"position", "relation, name", "expression"};
constexpr Table materials{"material", "name", "density"};
constexpr Table design_items{"design_item", "id", "content"};
constexpr Table attachments{"attachment", "relation", "content"};

// A pointer that compares the rows pointed to, so that a large BOM is not copied to be compared.
template <typename Row>
struct Ref {
  const Row* row;

  bool operator==(const Ref& other) const { return *row == *other.row; }
};

template <typename Row>
auto by_id(const std::vector<Row>& rows, bool (*is_wanted)(const Row&) = nullptr) {
  std::map<decltype(Row::id), Ref<Row>> found;
  for (const Row& row : rows) {
    if (is_wanted == nullptr || is_wanted(row)) {
      found.emplace(row.id, Ref<Row>{&row});
    }
  }
  return found;
}

bool has_datum(const Part& part) {
  return part.datum != Pose{};
}

bool has_features(const Part& part) {
  return !part.features.empty();
}

bool was_imported(const Relation& relation) {
  return relation.imported.has_value();
}

Pose read_pose(const Statement& row, int first) {
  std::array<double, 12> matrix{};
  for (int at = 0; at < 12; ++at) {
    matrix[at] = row.real(first + at);
  }
  return from_rows(matrix);
}

void bind_pose(Statement& row, const Pose& pose) {
  for (const double value : to_rows(pose)) {
    row.bind(value);
  }
}

// Calls `read` with each row of the table and the one of `rows`, sorted by id, that has its id.
template <typename Row>
void read_beside(const Database& database, const Table& table, std::vector<Row>& rows,
                 const auto& read) {
  for (Statement row(database, table.select()); row.step();) {
    const auto id = row.integer<decltype(Row::id)>(0);
    if (const auto found = std::ranges::lower_bound(rows, id, {}, &Row::id);
        found != rows.end() && found->id == id) {
      read(row, *found);
    }
  }
}

template <typename Row, typename Value>
auto by_owner(const std::vector<Row>& rows, std::map<std::string, Value> Row::* named) {
  std::map<std::pair<decltype(Row::id), std::string>, Value> found;
  for (const Row& row : rows) {
    for (const auto& [name, value] : row.*named) {
      found[{row.id, name}] = value;
    }
  }
  return found;
}

// A line for each colour: `#RRGGBB KEY`.
std::string text_of(const std::map<std::string, Colour>& colours) {
  std::string text;
  for (const auto& [key, colour] : colours) {
    text += fmt::format("{} {}\n", format_colour(colour), key);
  }
  return text;
}

std::map<std::string, Colour> colours_from(std::string_view text) {
  std::map<std::string, Colour> colours;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    const std::size_t blank = std::min(line.find(' '), line.size() - 1);
    colours[std::string(line.substr(blank + 1))] = parse_colour(line.substr(0, blank));
  }
  return colours;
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
    bom.parts.push_back({id,
                         row.text(1),
                         row.text(2),
                         row.text(3),
                         row.optional<ModelId>(4),
                         row.text(5),
                         std::move(attributes_by_part[id]),
                         {},
                         row.text(6)});
  }

  for (Statement row(database, relations.select()); row.step();) {
    bom.relations.push_back({row.integer<RelationId>(0), row.optional<PartId>(1),
                             row.integer<PartId>(2), row.integer<std::uint32_t>(3),
                             row.integer<std::uint32_t>(4), read_pose(row, 6),
                             row.integer<bool>(5)});
    bom.relations.back().name = row.text(18);
    bom.relations.back().colours = colours_from(row.bytes(19));
  }
  read_beside(database, datums, bom.parts,
              [](const Statement& row, Part& part) { part.datum = read_pose(row, 1); });
  read_beside(database, parameters, bom.parts, [](const Statement& row, Part& part) {
    part.parameters[row.text(1)] = {row.text(2), row.bytes(3) == "mm"    ? Measure::length
                                                 : row.bytes(3) == "deg" ? Measure::angle
                                                                         : Measure::number};
  });
  read_beside(database, features, bom.parts, [](const Statement& row, Part& part) {
    part.base = row.optional<ModelId>(1);
    part.features = row.text(2);
    part.plans = row.bytes(3);
  });
  read_beside(database, positions, bom.relations, [](const Statement& row, Relation& relation) {
    relation.driven[row.text(1)] = row.text(2);
  });
  read_beside(database, imports, bom.relations, [](const Statement& row, Relation& relation) {
    relation.imported_in = row.optional<PartId>(1);
    relation.imported = read_pose(row, 2);
  });
  for (Statement row(database, materials.select()); row.step();) {
    bom.densities[row.text(0)] = row.real(1);
  }
  for (Statement row(database, design_items.select()); row.step();) {
    bom.design[row.text(0)] = row.text(1);
  }
  for (Statement row(database, attachments.select()); row.step();) {
    bom.attachments[row.integer<RelationId>(0)] = row.text(1);
  }
  return bom;
}

void write_bom(const Database& database, const assembly::Bom& before, const assembly::Bom& after) {
  const auto bind_part = [](Statement& row, Ref<Part> ref) {
    const Part& part = *ref.row;
    row.bind_each(part.name, part.number, part.material, part.model, part.problem, part.owner);
  };
  const auto bind_relation = [](Statement& row, Ref<Relation> ref) {
    const Relation& relation = *ref.row;
    row.bind_each(relation.parent, relation.child, relation.sequence, relation.ordinal,
                  relation.fixed);
    bind_pose(row, relation.parent_from_child);
    row.bind_each(relation.name, text_of(relation.colours));
  };
  const auto bind_datum = [](Statement& row, Ref<Part> ref) { bind_pose(row, ref.row->datum); };
  const auto bind_import = [](Statement& row, Ref<Relation> ref) {
    row.bind(ref.row->imported_in);
    bind_pose(row, *ref.row->imported);
  };
  const auto bind_owner = [](Statement& row, const auto& key) { row.with(key.first, key.second); };

  write_rows(database, parts, by_id(before.parts), by_id(after.parts), start_with, bind_part);
  write_rows(database, relations, by_id(before.relations), by_id(after.relations), start_with,
             bind_relation);
  write_rows(database, datums, by_id(before.parts, has_datum), by_id(after.parts, has_datum),
             start_with, bind_datum);
  write_rows(database, imports, by_id(before.relations, was_imported),
             by_id(after.relations, was_imported), start_with, bind_import);
  write_rows(database, attributes, by_owner(before.parts, &Part::attributes),
             by_owner(after.parts, &Part::attributes), bind_owner, go_on_with);
  write_rows(database, parameters, by_owner(before.parts, &Part::parameters),
             by_owner(after.parts, &Part::parameters), bind_owner,
             [](Statement& row, const assembly::Parameter& one) {
               row.bind_each(one.expression, std::string(unit_of(one.measure)));
             });
  write_rows(database, features, by_id(before.parts, has_features),
             by_id(after.parts, has_features), start_with, [](Statement& row, Ref<Part> ref) {
               row.bind_each(ref.row->base, ref.row->features, Blob{ref.row->plans});
             });
  write_rows(database, positions, by_owner(before.relations, &Relation::driven),
             by_owner(after.relations, &Relation::driven), bind_owner, go_on_with);
  write_rows(database, materials, before.densities, after.densities, start_with, go_on_with);
  write_rows(database, design_items, before.design, after.design, start_with, go_on_with);
  write_rows(database, attachments, before.attachments, after.attachments, start_with, go_on_with);
}

}  // namespace maquette::db
