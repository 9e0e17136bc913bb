// The choices and the table of the family that is being made.
#include "app/ui/shell/panels.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/family/recognition/variables.hpp"

namespace maquette::ui {
namespace {

using commands::FamilyOrder;
using family::Sweep;

constexpr std::size_t most_columns = 60;  // Dear ImGui allows 64.

void draw_variables(Panels& panels, const FamilyAnalysis& analysis) {
  int id = 0;
  for (const family::Variable& variable : analysis.family.variables) {
    if (begin_row(++id, false)) {
      ask_to_rename(panels, variable.name);
    }
    mark_widget(Widget::variable_row, id - 1);
    clipped_text(variable.name, theme().accent, em(5.5F));
    ImGui::SameLine(em(6.5F));
    text(family::amount_of(variable.drawn, variable.measure) +
             (variable.is_derived ? ", follows" : ""),
         variable.is_derived ? theme().faint : theme().ink);
  }
  if (analysis.family.variables.empty()) {
    wrapped_text("The drawing has no dimensions. Add one for each size that is to vary.",
                 theme().faint);
  }
}

// Draws the fault of the chosen size, or else the first fault, or else a hint.
void draw_fault_or_hint(const FamilyAnalysis& analysis, std::size_t chosen) {
  const std::vector<std::string>& faults = analysis.faults;
  const auto first = std::ranges::find_if_not(faults, &std::string::empty);
  if (first == faults.end()) {
    text("Millimetres and degrees, unless you type a unit.", theme().faint);
    return;
  }
  const std::size_t row =
      faults.at(chosen).empty() ? static_cast<std::size_t>(first - faults.begin()) : chosen;
  clipped_text(fmt::format("Size {}: {}.", row + 1, faults[row]), theme().danger);
}

// Draws a cell of the table, whose text is sent when the user leaves it.
void draw_cell(FamilyEditor& family_editor, std::string content, const std::string& hint,
               std::size_t row, std::size_t column) {
  ImGui::TableNextColumn();
  ImGui::PushID(static_cast<int>(column));
  const std::string before = content;
  text_field("", content, -FLT_MIN, hint.c_str());
  mark_widget(Widget::size_cell, fmt::format("{},{}", row, column));
  std::string& typed = family_editor.typed;
  if (ImGui::IsItemActivated()) {
    family_editor.show(row);
  }
  if (ImGui::IsItemEdited()) {
    typed = content;
  }
  if (ImGui::IsItemDeactivatedAfterEdit() && typed != before) {
    family_editor.edit_table([=, text = std::string(trim(typed))](SizeCells& cells) {
      cells.at(row).at(column) = text;
    });
  }
  ImGui::PopID();
}

}  // namespace

void FamilyPanels::draw_choices(Panels& panels) {
  FamilyEditor& family_editor = panels.session.family_editor();
  const std::shared_ptr<const FamilyAnalysis> analysis = family_editor.analysis();
  const family::Family& family = analysis->family;
  const float half = (ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2;
  heading(family.name);
  if (accent_button("Write the files…", half)) {
    ask_to_write_family(panels);
  }
  ImGui::SameLine();
  if (ImGui::Button("Close", {half, 0})) {
    ask_to_close_family(panels);
    return;
  }
  ImGui::BeginDisabled(!panels.session.snapshot() || family.sweep == Sweep::none);
  if (ImGui::Button("Place this size in the mock-up…", {-FLT_MIN, 0})) {
    ask_to_place(panels);
  }
  ImGui::EndDisabled();

  section("Solid");
  std::optional<int> sweep = segments(std::array<std::string_view, 3>{"None", "Revolve", "Extrude"},
                                      static_cast<int>(family.sweep), Widget::sweep);
  if (family.sweep == Sweep::extrude) {
    ImGui::AlignTextToFramePadding();
    text("Thickness", theme().faint);
    ImGui::SameLine(em(6.5F));
    text_field("##depth", depth_, -FLT_MIN, "mm, or a variable");
    sweep = ImGui::IsItemDeactivatedAfterEdit() ? static_cast<int>(Sweep::extrude) : sweep;
    depth_ = ImGui::IsItemActive() || sweep ? depth_ : family.depth;
  }
  if (sweep) {
    family_editor.edit([chosen = static_cast<Sweep>(*sweep), depth = std::string(trim(depth_))](
                           FamilyOrder& order, const FamilyAnalysis&) {
      order.sweep = chosen;
      order.depth = depth;
    });
  }
  if (family.views.size() > 1) {
    wrapped_text(fmt::format("View {} of {}. Click another to take that.", family.swept + 1,
                             family.views.size()),
                 theme().faint);
  }
  if (!analysis->problem.empty()) {
    wrapped_text(analysis->problem, theme().danger);
  }

  if (analysis->source->sheet) {
    if (toggle_button("Pick the base point", pick_ == Pick::base, -FLT_MIN)) {
      begin_picking(pick_ == Pick::base ? Pick::view : Pick::base);
    }
    section("Add a dimension");
    const int first = static_cast<int>(Pick::along_x);
    ImGui::PushID("dimension");
    if (const std::optional<int> clicked =
            segments(std::array<std::string_view, 5>{"X", "Y", "Aligned", "Round", "Angle"},
                     static_cast<int>(pick_) - first)) {
      begin_picking(static_cast<int>(pick_) == first + *clicked
                        ? Pick::view
                        : static_cast<Pick>(first + *clicked));
    }
    ImGui::PopID();
  }
  if (!analysis->notices.empty() &&
      ImGui::TreeNodeEx("notices",
                        ImGuiTreeNodeFlags_NoTreePushOnOpen | ImGuiTreeNodeFlags_DefaultOpen, "%s",
                        counted(analysis->notices.size(), "notice").c_str())) {
    for (const std::string& notice : analysis->notices) {
      wrapped_text(capitalised(notice) + (notice.ends_with('.') ? "" : "."), theme().warning);
    }
  }
  section("Variables, as drawn");
  draw_variables(panels, *analysis);
}

void FamilyPanels::draw_table(Panels& panels) {
  FamilyEditor& family_editor = panels.session.family_editor();
  const std::shared_ptr<const FamilyAnalysis> analysis = family_editor.analysis();
  const std::span variables = std::span(analysis->family.variables)
                                  .first(std::min(analysis->family.variables.size(), most_columns));
  const std::size_t chosen = family_editor.row();
  ImGui::BeginDisabled(variables.empty());
  if (ImGui::Button("Read a table…")) {
    ask_for_table(panels);
  }
  if (button_in_line("Add a size")) {
    family_editor.add_size();
  }
  mark_widget(Widget::add_size);
  if (analysis->cells.size() > 1 && button_in_line("Delete this size")) {
    family_editor.edit_table([chosen](SizeCells& cells) {
      cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(std::min(chosen, cells.size() - 1)));
    });
  }
  ImGui::EndDisabled();
  go_on_in_line(em(10));
  draw_fault_or_hint(*analysis, chosen);

  if (!ImGui::BeginTable("sizes", static_cast<int>(variables.size()) + 3,
                         ImGuiTableFlags_ScrollX | ImGuiTableFlags_ScrollY |
                             ImGuiTableFlags_SizingFixedFit | ImGuiTableFlags_PadOuterX)) {
    return;
  }
  ImGui::TableSetupScrollFreeze(1, 1);
  for (std::size_t column = 0; column < variables.size() + 2; ++column) {
    ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthFixed,
                            em(column == 0   ? 2.4F
                               : column == 1 ? 7
                                             : 3.8F));
  }
  ImGui::TableSetupColumn(
      "", ImGuiTableColumnFlags_WidthFixed,
      std::max(em(1),
               ImGui::GetWindowWidth() - em(14 + 4.8F * static_cast<float>(variables.size()))));
  ImGui::TableNextRow(ImGuiTableRowFlags_Headers);
  cell("Size", theme().faint);
  cell("Name", theme().faint);
  for (const family::Variable& variable : variables) {
    cell(variable.name, theme().faint);
  }

  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.3F), em(0.1F)});
  const float height = ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().CellPadding.y;
  if (std::exchange(revealed_row_, chosen) != chosen) {
    reveal_row(chosen, height, table_row_height(), table_row_height());
  }
  for_visible_rows(analysis->cells.size(), height, [&](int place) {
    const auto row = static_cast<std::size_t>(place);
    ImGui::PushID(place);
    ImGui::TableNextRow();
    ImGui::TableNextColumn();
    ImGui::AlignTextToFramePadding();
    if (begin_row(-1, row == chosen)) {
      family_editor.show(row);
      page = Page::size;
      begin_picking(Pick::view);
    }
    text(std::to_string(row + 1), analysis->faults[row].empty() ? theme().ink : theme().danger);

    for (std::size_t column = 0; column <= variables.size(); ++column) {
      const std::string hint = column == 0 ? ""
                               : variables[column - 1].is_derived
                                   ? "follows"
                                   : format_number(variables[column - 1].drawn);
      draw_cell(family_editor, analysis->cells[row][column], hint, row, column);
    }

    ImGui::PopID();
  });
  ImGui::PopStyleVar();
  ImGui::EndTable();
}

}  // namespace maquette::ui
