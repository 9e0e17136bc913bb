#include "app/report/csv.hpp"

#include "app/project/replies/topic.hpp"
#include "app/report/arrangement.hpp"
#include "app/report/csv_writer.hpp"
#include "app/report/fittings.hpp"
#include "app/report/names.hpp"
#include "app/report/wording.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/exchange/table/table_titles.hpp"

#include <set>

namespace maquette::report {
namespace {

using Cell = CsvWriter::Cell;

Cell number(auto value) {
  return std::optional(static_cast<double>(value));
}

std::string figure_column(interference::Kind kind) {
  std::string name(kind == interference::Kind::contact ? "none" : figure_style_of(kind).name);
  name[0] = static_cast<char>(name[0] - 'a' + 'A');
  return name +
         (figure_style_of(kind).unit == fitup::FigureStyle::Unit::angle ? " (degrees)" : " (mm)");
}

std::map<std::string, Cell> row_of(const project::Review& review, std::size_t index) {
  const interference::Finding& finding = review.report.findings[index];
  const interference::Verdict& verdict = finding.verdict;
  const project::Standing& standing = review.standings[index];
  std::map<std::string, Cell> row{
      {"Id", to_hex(finding.id)},
      {"Kind", std::string(name_of(verdict.kind))},
      {"Cause",
       std::string(verdict.kind == interference::Kind::clash ? name_of(verdict.cause) : "")},
      {"Part A", side_of(*review.mockup, finding.a, finding.body_a)},
      {"Part B", side_of(*review.mockup, finding.b, finding.body_b)},
      {"Names in A", names_at(*review.mockup, finding, 0)},
      {"Names in B", names_at(*review.mockup, finding, 1)},
      {figure_column(verdict.kind), number(verdict.figure)},
      {"X (mm)", number(verdict.point.x())},
      {"Y (mm)", number(verdict.point.y())},
      {"Z (mm)", number(verdict.point.z())},
      {"Precision", std::string(finding.exact ? "exact" : "mesh")},
      {"Status", std::string(state_of(review, index))},
      {"Reply key", encode(project::key_of(review, {{static_cast<std::uint32_t>(index)}},
                                           state_of(review, index), standing.decision))},
      {"Rule", rule_on(review, finding)},
      {"Detail", detail_of(review.mockup->tree(), finding)}};
  if (verdict.kind == interference::Kind::hole_offset) {
    row["Largest bolt (mm)"] = number(finding.misfit->bolt);
  }
  if (verdict.volume_source != interference::VolumeSource::none) {
    row["Volume (mm3)"] = number(verdict.volume);
  }
  if (const db::Decision* decision = standing.decision) {
    row.insert({{"Assignee", decision->assignee},
                {"Note", decision->note},
                {"Decided by", decision->author},
                {"Decided at", readable_time(decision->time)}});
  }
  return row;
}

}  // namespace

std::string check_csv(const project::Review& review, bool with_suppressed, bool semicolons,
                      Progress& progress) {
  CsvWriter sheet({"Group",
                   "Id",
                   "Kind",
                   "Cause",
                   "Part A",
                   "Part B",
                   "Depth (mm)",
                   "Distance (mm)",
                   "Volume (mm3)",
                   "X (mm)",
                   "Y (mm)",
                   "Z (mm)",
                   "Precision",
                   "Status",
                   "Assignee",
                   "Note",
                   "Decided by",
                   "Decided at",
                   "Rule",
                   "Offset (mm)",
                   "Angle (degrees)",
                   "Diameter (mm)",
                   "Largest bolt (mm)",
                   "Detail",
                   "Names in A",
                   "Names in B",
                   "Reply key"},
                  semicolons);
  progress.begin("Writing the findings", review.standings.size());
  std::size_t group_number = 0;
  for (const Group& group : arrange(review, {.suppressed = with_suppressed})) {
    ++group_number;
    for (const std::size_t index : group.members) {
      std::map<std::string, Cell> row = row_of(review, index);
      row["Group"] = number(group_number);
      sheet.add(row);
      progress.advance();
    }
  }

  for (const auto& [id, past] : review.resolved) {
    sheet.add({{"Id", to_hex(id)},
               {"Kind", past.kind},
               {"Part A", past.a},
               {"Part B", past.b},
               {"Status", std::string("resolved")}});
  }
  for (const interference::Unchecked& unchecked : review.report.unchecked) {
    sheet.add({{"Kind", std::string("unchecked")},
               {"Part A", review.mockup->tree().path_of(unchecked.occurrence)},
               {"Note", unchecked.why}});
  }
  return sheet.take();
}

std::string bom_csv(std::span<const BomLine> lines, bool indented, bool semicolons) {
  std::vector<std::string> columns{"Level",
                                   "Number",
                                   "Name",
                                   "Quantity",
                                   "Material",
                                   "Mass each (kg)",
                                   "Mass total (kg)",
                                   "Parts of unknown mass"};
  const std::set<std::string> fixed(columns.begin(), columns.end());
  const auto column_for = [&](const std::string& attribute) {
    return fixed.contains(attribute) ? attribute + std::string(exchange::attribute_mark)
                                     : attribute;
  };
  std::set<std::string> more;
  for (const BomLine& line : lines) {
    for (const auto& [name, value] : line.part->attributes) {
      more.insert(column_for(name));
    }
  }
  columns.insert(columns.end(), more.begin(), more.end());
  const bool has_standard_parts =
      !more.contains("Standard part") &&
      std::ranges::any_of(lines, [](const BomLine& line) { return !line.designation.empty(); });
  if (has_standard_parts) {
    columns.emplace_back("Standard part");
  }

  CsvWriter sheet({columns.begin() + (indented ? 0 : 1), columns.end()}, semicolons);
  for (const BomLine& line : lines) {
    const std::optional<double> each = kilograms_of(line.each);
    std::map<std::string, Cell> row{
        {"Level", number(line.level)},
        {"Number", line.part->number},
        {"Name", line.part->name},
        {"Quantity", number(line.quantity)},
        {"Material", line.part->material},
        {"Standard part", line.designation},
        {"Mass each (kg)", each},
        {"Mass total (kg)", line.each.known > 0
                                ? number(line.each.kilograms * static_cast<double>(line.quantity))
                                : each},
        {"Parts of unknown mass", number(line.each.unknown * line.quantity)}};
    for (const auto& [name, value] : line.part->attributes) {
      row[column_for(name)] = value;
    }
    sheet.add(row);
  }
  return sheet.take();
}

std::string fits_csv(const assembly::Tree& tree, std::span<const fitup::FitGroup> fits,
                     bool semicolons) {
  CsvWriter sheet({"Shaft", "Hole", "Shaft diameter (mm)", "Hole diameter (mm)", "Clearance (mm)",
                   "Fit", "X (mm)", "Y (mm)", "Z (mm)"},
                  semicolons);
  for (const auto& [fit, places] : fits) {
    for (const auto& [shaft, hole, middle] : places) {
      sheet.add({{"Shaft", tree.path_of(shaft)},
                 {"Hole", tree.path_of(hole)},
                 {"Shaft diameter (mm)", number(fit.shaft)},
                 {"Hole diameter (mm)", number(fit.hole)},
                 {"Clearance (mm)", number(std::round(fit.clearance() * 1e6) / 1e6)},
                 {"Fit", std::string(class_of(fit))},
                 {"X (mm)", number(middle.x())},
                 {"Y (mm)", number(middle.y())},
                 {"Z (mm)", number(middle.z())}});
    }
  }
  return sheet.take();
}

std::string offsets_csv(const assembly::Tree& tree, bool semicolons) {
  constexpr std::array<std::string_view, 4> vectors{"Move {} (mm)", "Turn axis {}",
                                                    "Origin {} (mm)", "World move {} (mm)"};
  std::vector<std::string> columns{"Path", "Number", "Parent", "Uses"};
  for (const std::string_view pattern : vectors) {
    if (pattern == vectors[1]) {
      columns.emplace_back("Turn (degrees)");
    }
    for (const char axis : {'X', 'Y', 'Z'}) {
      columns.push_back(fmt::format(fmt::runtime(pattern), axis));
    }
  }

  CsvWriter sheet(columns, semicolons);
  for (const assembly::Offset& offset : offsets_since_import(tree)) {
    const assembly::Occurrence at = offset.occurrence;
    const Eigen::AngleAxisd turn(offset.turn());
    std::map<std::string, Cell> row{
        {"Path", tree.path_of(at)},
        {"Number", tree.part_at(at).number},
        {"Parent", at == 0 ? "" : tree.part_at(tree.parent_of(at)).name},
        {"Uses", number(linked_uses(tree, at))},
        {"Turn (degrees)", number(turn.angle() * 180 / pi)}};
    const std::array<Vec3, 4> values{
        offset.shift(), turn.angle() > 1e-9 ? turn.axis() : Vec3::Zero(), offset.present.origin,
        tree.frame_above(at).linear * offset.shift()};
    for (int cell = 0; cell < 12; ++cell) {
      row[fmt::format(fmt::runtime(vectors[cell / 3]), "XYZ"[cell % 3])] =
          number(values[cell / 3][cell % 3]);
    }
    sheet.add(row);
  }
  return sheet.take();
}

}  // namespace maquette::report
