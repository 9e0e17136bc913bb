#include "app/ui/shell/table_form.hpp"

#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/table/table_merge.hpp"
#include "modeler/exchange/table/table_rows.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

namespace maquette::ui {
namespace {

using exchange::Role;

// The result is worked out between two frames, so it covers only the first rows.
constexpr std::size_t most_rows = 1000;
constexpr std::size_t most_samples = 5;
constexpr std::size_t most_notices = 3;
constexpr float height = 23;

std::string sample_of(const exchange::TableLayout& layout, std::size_t column) {
  std::vector<std::string> values;
  for (const exchange::Sheet::Row* row : layout.body) {
    std::string value = exchange::label_from(row->text(column));
    if (!value.empty() && values.size() < most_samples && std::ranges::count(values, value) == 0) {
      values.push_back(std::move(value));
    }
  }
  std::string sample;
  for (const std::string& value : values) {
    sample.append(sample.empty() ? "" : "  ·  ").append(value);
  }
  return sample;
}

}  // namespace

TableForm::TableForm(std::span<const exchange::Sheet> sheets, exchange::TableChoices choices,
                     std::shared_ptr<const assembly::Mockup> merged_into)
    : sheets_(sheets), choices_(std::move(choices)), merged_into_(std::move(merged_into)) {
  update();
}

void TableForm::update() {
  layout_ = lay_out(sheets_, choices_);
  exchange::TableLayout first = layout_;
  first.body.resize(std::min(first.body.size(), most_rows));
  samples_.clear();
  for (std::size_t column = 0; column < layout_.titles.size(); ++column) {
    samples_.push_back(sample_of(first, column));
  }

  lines_.clear();
  notices_.clear();
  complaint_.clear();
  try {
    if (merged_into_) {
      list_matches(first);
    } else {
      exchange::TableStructure structure = read_structure(first, Progress());
      list(structure, structure.tops, 0);
      notices_ = std::move(structure.notices);
    }
  } catch (const Error& error) {
    complaint_ = for_the_window(error.what());
  }
  std::erase_if(notices_, [](const std::string& notice) { return mentions(notice, "--sheet"); });
  notices_.resize(std::min(notices_.size(), most_notices));
}

// The message without the file's name, and without the advice on flags.
std::string TableForm::for_the_window(std::string message) const {
  if (const std::string& file = layout_.sheet->file; message.starts_with(file)) {
    message.erase(0, file.size() + 2);
    message[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(message[0])));
  }
  if (const std::size_t flag = message.find("--column"); flag != std::string::npos) {
    message.resize(std::min(message.rfind(". ", flag), flag));
    message += ". Choose the columns' roles on the left.";
  }
  return message;
}

void TableForm::list_matches(const exchange::TableLayout& layout) {
  std::set<std::size_t> unmatched;
  for (const exchange::Merged::Unmatched& row :
       merge_table(merged_into_->tree().bom(), layout).unmatched) {
    unmatched.insert(row.row);
  }
  for (const exchange::TableRow& row : read_rows(layout, notices_)) {
    const bool warns = unmatched.contains(row.cells->number);
    lines_.push_back({0, row.part.number.empty() ? row.child : row.part.number, row.part.material,
                      warns ? "No part" : "Yes", warns});
  }
}

void TableForm::list(const exchange::TableStructure& structure,
                     std::span<const exchange::TableStructure::Line> lines, std::size_t depth) {
  for (const exchange::TableStructure::Line& line : lines) {
    if (lines_.size() == most_rows) {
      return;
    }
    const exchange::TableStructure::Item& item = structure.items[line.item];
    const std::string quantity = !item.amount.empty() ? item.amount
                                 : line.count > 1     ? grouped(line.count) + " ×"
                                                      : "";
    lines_.push_back({depth, item.part.name, item.part.number, quantity});
    list(structure, item.lines, depth + 1);
  }
}

void TableForm::give(Role role, std::size_t column) {
  choices_.columns.push_back(
      fmt::format("{}=${}", name_of(role), exchange::column_letters(column)));
  update();
}

void TableForm::draw_heading() {
  ImGui::AlignTextToFramePadding();
  strong_text(std::filesystem::path(layout_.sheet->file).filename().string());
  ImGui::SameLine();
  text(fmt::format("{} under the header in row {}", counted(layout_.body.size(), "row"),
                   layout_.header_number),
       theme().faint);
  if (sheets_.size() == 1) {
    return;
  }

  std::vector<std::string_view> names(sheets_.size());
  std::ranges::transform(sheets_, names.begin(), &exchange::Sheet::name);
  std::ptrdiff_t place = layout_.sheet - sheets_.data();
  ImGui::SameLine();
  text("of the sheet", theme().faint);
  ImGui::SameLine();
  if (choice_box("##sheet", place, names, em(12))) {
    choices_ = {sheets_[place].name, {}};
    update();
  }
}

void TableForm::draw_columns() {
  if (!begin_table("columns", {{"Column", 10}, {"Is the", 8.5F}, {"Values"}})) {
    return;
  }
  header_row();
  std::optional<std::pair<Role, std::size_t>> given;
  for (std::size_t column = 0; column < layout_.titles.size(); ++column) {
    Role role = layout_.roles[column];
    if (layout_.titles[column].empty() && samples_[column].empty()) {
      continue;
    }
    const Colour ink = role > Role::ignore ? theme().ink : theme().faint;
    ImGui::TableNextColumn();
    ImGui::AlignTextToFramePadding();
    text(exchange::column_letters(column), theme().faint);
    ImGui::SameLine(em(2));
    clipped_text(on_one_line(layout_.titles[column]), ink);

    ImGui::TableNextColumn();
    ImGui::PushID(static_cast<int>(column));
    ImGui::PushStyleColor(ImGuiCol_FrameBg,
                          to_imgui(role > Role::ignore ? theme().chosen : theme().field));
    mark_next_widget(Widget::column_role, static_cast<int>(column));
    if (choice_box("##role", role, exchange::role_names, em(8.5F))) {
      given = {role, column};
    }
    ImGui::PopStyleColor();
    ImGui::PopID();

    ImGui::TableNextColumn();
    ImGui::AlignTextToFramePadding();
    clipped_text(samples_[column], ink);
  }
  ImGui::EndTable();
  if (given) {
    give(given->first, given->second);
  }
}

void TableForm::draw_result() const {
  if (!complaint_.empty()) {
    wrapped_text(complaint_, theme().danger);
    return;
  }
  for (const std::string& notice : notices_) {
    wrapped_text(for_the_window(notice), theme().warning);
  }
  if (!(merged_into_ ? begin_table("result", {{"Number"}, {"Material", 7}, {"Matches", 4}})
                     : begin_table("result", {{"The tree"}, {"Number", 7}, {"Quantity", 4}}))) {
    return;
  }
  header_row();
  for_visible_rows(lines_.size(), table_row_height(), [&](int index) {
    const Line& line = lines_[index];
    ImGui::TableNextRow();
    ImGui::TableNextColumn();
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() +
                         em(static_cast<float>(std::min<std::size_t>(line.depth, 8))));
    clipped_text(line.name);
    cell(line.number, theme().faint);
    cell(line.detail, line.warns ? theme().warning : theme().faint);
  });
  ImGui::EndTable();
}

void TableForm::draw() {
  draw_heading();
  ImGui::BeginChild("left", {0.55F * ImGui::GetContentRegionAvail().x, em(height)});
  draw_columns();
  ImGui::EndChild();
  ImGui::SameLine(0, em(1));
  ImGui::BeginChild("right", {0, em(height)});
  draw_result();
  ImGui::EndChild();
}

}  // namespace maquette::ui
