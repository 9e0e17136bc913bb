#include "app/report/structure_csv.hpp"

#include "app/report/csv_writer.hpp"
#include "modeler/exchange/table/table_rows.hpp"

#include <algorithm>

namespace maquette::report {
namespace {

using ColumnRole = exchange::Role;

std::string title_of(ColumnRole role) {
  return std::string(name_of(role));
}

// Numbers from 1 the parts that share a part number, or that have none and share a name.
std::map<std::uint32_t, double> namesakes_in(const assembly::Tree& tree) {
  std::map<std::string, std::vector<std::uint32_t>> groups;
  for (const std::uint32_t index : tree.bottom_up()) {
    const assembly::Part& part = tree.bom().parts[index];
    const std::string number = exchange::label_from(part.number);
    groups[number.empty() ? '\n' + part.name : number].push_back(index);
  }
  std::map<std::uint32_t, double> namesakes;
  for (const auto& [key, parts] : groups) {
    for (std::size_t at = 0; parts.size() > 1 && at < parts.size(); ++at) {
      namesakes[parts[at]] = static_cast<double>(at + 1);
    }
  }
  return namesakes;
}

// Whether deleting or reordering has left paths such as bolt:3 that counting would not give.
bool needs_ordinals(const assembly::Tree& tree) {
  assembly::Bom counted = tree.bom();
  std::ranges::stable_sort(counted.relations, {}, &assembly::Relation::sequence);
  const std::vector<assembly::Relation> given = counted.relations;
  counted.number_siblings();
  return !std::ranges::equal(given, counted.relations, {}, &assembly::Relation::ordinal,
                             &assembly::Relation::ordinal);
}

ColumnRole role_in_matrix(int at) {
  return at % 4 == 3 ? ColumnRole::x + at / 4 : ColumnRole::r11 + (at / 4 * 3 + at % 4);
}

// The titles of the attributes' columns, marked where one would be taken for something else.
std::map<std::string, std::string> attribute_titles(const assembly::Tree& tree) {
  std::set<std::string> names;
  for (const assembly::Part& part : tree.bom().parts) {
    for (const auto& [name, value] : part.attributes) {
      names.insert(name);
    }
  }
  const std::vector<std::string> listed(names.begin(), names.end());
  const std::vector<exchange::Meaning> meanings = exchange::meanings_of(listed);
  std::map<std::string, std::string> titles;
  for (std::size_t at = 0; at < listed.size(); ++at) {
    const bool is_plain = meanings[at].role == ColumnRole::attribute &&
                          !listed[at].ends_with(exchange::attribute_mark) &&
                          !exchange::is_unit_title(listed[at]);
    titles[listed[at]] = listed[at] + std::string(is_plain ? "" : exchange::attribute_mark);
  }
  return titles;
}

}  // namespace

std::string structure_csv(const assembly::Tree& tree, const std::map<PartId, std::string>& files,
                          bool semicolons, Progress& progress) {
  const std::map<std::uint32_t, double> namesakes = namesakes_in(tree);
  const std::map<std::string, std::string> attributes = attribute_titles(tree);
  std::vector<std::string> columns;
  for (const ColumnRole role : {ColumnRole::level, ColumnRole::number, ColumnRole::name,
                                ColumnRole::quantity, ColumnRole::material, ColumnRole::file}) {
    columns.push_back(title_of(role));
  }
  for (int at = 0; at < 12; ++at) {
    columns.push_back(title_of(role_in_matrix(at)));
  }
  if (!namesakes.empty()) {
    columns.emplace_back(title_of(ColumnRole::namesake));
  }
  if (needs_ordinals(tree)) {
    columns.emplace_back(title_of(ColumnRole::ordinal));
  }
  for (const auto& [name, title] : attributes) {
    columns.push_back(title);
  }

  CsvWriter sheet(columns, semicolons);
  std::vector<Pose> datums;
  progress.begin("Writing the structure", tree.size());
  tree.walk(0, [&](const assembly::Tree::Visit& at) {
    const assembly::Part& part = tree.part(at.use);
    std::map<std::string, CsvWriter::Cell> row{
        {title_of(ColumnRole::level), std::to_string(at.level)},
        {title_of(ColumnRole::number), part.number},
        {title_of(ColumnRole::name), part.name},
        {title_of(ColumnRole::quantity), std::string("1")},
        {title_of(ColumnRole::material), part.material},
        {title_of(ColumnRole::file), files.contains(part.id) ? files.at(part.id) : ""},
        {title_of(ColumnRole::ordinal), std::to_string(tree.relation(at.use).ordinal)}};
    if (const auto namesake = namesakes.find(at.use.part); namesake != namesakes.end()) {
      row[title_of(ColumnRole::namesake)] = CsvWriter::Exact{namesake->second};
    }
    for (const auto& [name, value] : part.attributes) {
      row[attributes.at(name)] = value;
    }

    datums.resize(at.level);
    const Pose above = datums.empty() ? Pose{} : datums.back();
    const std::array values = to_rows(tidied(above.inverse() * tree.pose(at.use) * part.datum));
    for (int place = 0; place < 12; ++place) {
      row[title_of(role_in_matrix(place))] = CsvWriter::Exact{values[place]};
    }
    datums.push_back(part.datum);
    sheet.add(row);
    progress.advance();
    return true;
  });
  return sheet.take();
}

}  // namespace maquette::report
