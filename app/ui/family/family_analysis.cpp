#include "app/ui/family/family_analysis.hpp"

#include "modeler/assembly/mockup.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/family/solid.hpp"

namespace maquette::ui {
namespace {

using commands::Context;
using family::Family;

exchange::Drawing with_pictures(exchange::Drawing drawing) {
  const double letter = exchange::letter_for(drawing.box());
  for (const exchange::Dimension& dimension : std::vector(drawing.dimensions)) {
    append_picture(drawing, picture_of(dimension, letter));
  }
  return drawing;
}

// A place for a dimension's tag, clear of its text: further along a long line, or else across it.
Vec2 tag_place(const exchange::Dimension& dimension, double letter) {
  const Vec2 middle = picture_of(dimension, 1e-3).captions[0].at;
  const double length = dimension.value() / dimension.scale;
  return dimension.kind == exchange::DimensionKind::linear && length > 8 * letter
             ? Vec2(middle + 0.36 * length * dimension.direction())
             : Vec2(2 * middle - picture_of(dimension, 1.6 * letter).captions[0].at);
}

void lay_out(FamilyAnalysis& analysis) {
  const Family& family = analysis.family;
  const exchange::Drawing own = drawing_of(family, {});
  analysis.picture = analysis.source->sheet ? analysis.source->sheet->drawing : with_pictures(own);
  const double letter = exchange::letter_for(own.box());
  for (const exchange::Dimension& added : analysis.order.choices.added) {
    append_picture(analysis.picture, picture_of(added, letter));
  }

  const family::Sizing drawn(family, {});
  std::size_t groups = 0;
  for (const family::View& view : family.views) {
    const Eigen::Affine2d motion = drawing_from(view, drawn);
    Box2& box = analysis.view_boxes.emplace_back();
    for (const family::Piece& piece : pieces_of(view, drawn)) {
      analysis.pieces.push_back(
          {piece.segment.moved(motion), piece.role, groups + piece.group, piece.is_image});
      box.extend(piece.role == family::LineRole::centre ? Box2()
                                                        : analysis.pieces.back().segment.box());
    }
    groups += view.groups.size();
    for (const family::Spot& point : view.known_points) {
      analysis.known_points.emplace_back(motion * drawn(point));
    }
    for (const family::Callout& callout : view.callouts) {
      const bool is_renamed =
          std::ranges::any_of(analysis.order.choices.names,
                              [&](const auto& one) { return one.second == callout.variable; });
      const std::optional<exchange::Dimension> dimension = dimension_of(callout, view, drawn);
      if (dimension && (is_renamed || !mentions(callout.text, "=<>"))) {
        analysis.tags.emplace_back(callout.variable, tag_place(*dimension, letter));
      }
    }
  }
  analysis.base = drawing_from(family.views[family.swept], drawn).translation();
}

void judge(FamilyAnalysis& analysis, Progress& progress) try {
  const std::vector<family::Size> rows = analysis.family.rows();
  analysis.faults.resize(rows.size());
  const family::Pattern pattern(analysis.family, progress);
  std::ranges::copy(pattern.remarks(), std::back_inserter(analysis.notices));
  progress.begin("Trying the sizes", rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    try {
      pattern.blank_for(rows[row]);
    } catch (const Error& error) {
      analysis.faults[row] = error.what();
    }
    progress.advance();
  }
} catch (const Error& error) {
  analysis.problem =
      fmt::format("View {} gives no solid: {}.", analysis.family.swept + 1, error.what());
}

}  // namespace

Context noting(Context context, std::vector<std::string>& notices,
               const std::filesystem::path& file) {
  context.notice = [&notices, prefix = file.string() + ": "](const std::string& text) {
    notices.push_back(text.starts_with(prefix) ? text.substr(prefix.size()) : text);
  };
  return context;
}

FamilyAnalysis analyse_family(const FamilyAnalysis& given, const Context& context) {
  FamilyAnalysis analysis{given.source, given.order,           given.inputs,
                          {},           given.reading_notices, given.reading_notices};
  analysis.family = make_family(*analysis.source, analysis.order,
                                noting(context, analysis.notices, analysis.source->file));
  analysis.cells = cells_of(analysis.family);
  for (std::vector<std::string>& row : analysis.cells) {
    for (std::string& cell : std::span(row).subspan(1)) {
      cell = cell.empty() ? "" : format_number(parse_number(cell));
    }
  }
  lay_out(analysis);
  judge(analysis, context.progress);
  return analysis;
}

std::optional<family::SizeTable> table_from(const SizeCells& cells,
                                            std::span<const family::Variable> variables) {
  if (cells.empty() || variables.empty()) {
    return std::nullopt;
  }
  family::SizeTable table{
      {.file = "The table", .rows = std::vector<exchange::Sheet::Row>(cells.size() + 1)}};
  for (std::size_t column = 0; column <= variables.size(); ++column) {
    if (column > 0 &&
        std::ranges::all_of(cells, [&](const auto& row) { return row[column].empty(); })) {
      continue;
    }
    const bool is_length = column > 0 && variables[column - 1].measure == Measure::length;
    table.sheet.rows[0].cells.push_back(
        {column == 0 ? "Size" : variables[column - 1].name + (is_length ? " (mm)" : "")});
    for (std::size_t row = 0; row < cells.size(); ++row) {
      table.sheet.rows[row + 1].number = row + 1;
      table.sheet.rows[row + 1].cells.push_back(
          {cells[row][column], try_number(cells[row][column]).has_value()});
    }
  }
  return table;
}

SizePreview preview_of(const std::shared_ptr<const FamilyAnalysis>& analysis, std::size_t row,
                       const Context& context) {
  SizePreview preview{analysis, row};
  context.progress.begin("Making the size");
  try {
    const family::Size size = analysis->family.rows().at(row);
    preview.picture = with_pictures(drawing_of(analysis->family, size.values));
    const family::Blank blank = family::Pattern(analysis->family, context.progress).blank_for(size);
    if (!blank.regions.empty()) {
      assembly::Draft draft;
      const std::shared_ptr<const mesh::Model> model =
          draft.models.at(draft.add_model(bodies_of(blank, context.workers, context.progress)));
      preview.volume = mesh::mass_of(*model).volume;
      preview.scene = std::make_shared<render::Scene>(
          std::vector<render::Scene::Node>{{mesh::box_of(*model), model, rgb(0x9FB2C6)}});
    }
  } catch (const Error& error) {
    preview.fault = error.what();
  }
  return preview;
}

SizeCells cells_of(const Family& family) {
  SizeCells cells;
  for (const family::Size& size : family.rows()) {
    std::vector<std::string>& row = cells.emplace_back(1, size.name);
    for (const family::Variable& variable : family.variables) {
      const auto given = size.values.find(variable.name);
      const bool is_drawn = family.sizes.empty() && !variable.is_derived;
      row.push_back(given != size.values.end() ? format_number(given->second, 9)
                    : is_drawn                 ? format_number(variable.drawn, 9)
                                               : "");
    }
  }
  return cells;
}

}  // namespace maquette::ui
