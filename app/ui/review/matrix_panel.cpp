#include "app/ui/review/matrix_panel.hpp"

#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

// A table of Dear ImGui has at most 64 columns.
constexpr std::size_t most_members = 60;

// Draws a cell, and returns whether it was clicked.
bool draw_cell(const report::Matrix::Cell& cell) {
  if (cell.open > 0) {
    const float heat = std::min(0.14F + 0.07F * std::log2(static_cast<float>(cell.open)), 0.45F);
    ImGui::TableSetBgColor(ImGuiTableBgTarget_CellBg, packed(theme().danger, heat));
  }
  ImGui::PushStyleVar(ImGuiStyleVar_SelectableTextAlign, {0.5F, 0});
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(cell.open > 0 ? theme().ink : theme().faint));
  const bool clicked = ImGui::Selectable(
      (cell.open > 0 ? short_count(cell.open) : '(' + short_count(cell.all) + ')').c_str());
  ImGui::PopStyleColor();
  ImGui::PopStyleVar();
  return clicked;
}

}  // namespace

void MatrixPanel::enter(Occurrence assembly) {
  const assembly::Tree& tree = review_->mockup->tree();
  const auto children = [&](Occurrence of) { return tree.children(tree.use_of(of).part).size(); };
  assembly_ = assembly < tree.size() ? assembly : 0;
  while (children(assembly_) == 1 && children(assembly_ + 1) > 0) {
    ++assembly_;
  }
  matrix_ = report::matrix_of(*review_, assembly_);
  member_count_ = matrix_.members.size();
  if (member_count_ <= most_members) {
    return;
  }

  std::vector<std::pair<Pair, report::Matrix::Cell>> cells(matrix_.cells.begin(),
                                                           matrix_.cells.end());
  std::ranges::stable_sort(cells, std::greater(),
                           [](const auto& entry) { return entry.second.open; });
  std::set<Occurrence> kept;
  for (auto next = cells.begin(); kept.size() + 2 <= most_members; ++next) {
    kept.insert({next->first.first, next->first.second});
  }
  std::erase_if(matrix_.members, [&](Occurrence member) { return !kept.contains(member); });
}

std::optional<MatrixPanel::Pair> MatrixPanel::draw_cells() {
  const assembly::Tree& tree = review_->mockup->tree();
  const auto name_of = [&](Occurrence member) { return tree.step_of(tree.use_of(member)); };
  const int count = static_cast<int>(matrix_.members.size());
  if (!ImGui::BeginTable("matrix", count + 1,
                         ImGuiTableFlags_ScrollX | ImGuiTableFlags_ScrollY |
                             ImGuiTableFlags_BordersInner | ImGuiTableFlags_NoSavedSettings)) {
    return std::nullopt;
  }

  // Columns carry the numbers of the rows, and their names where there is room.
  const float width = std::clamp(
      (ImGui::GetWindowWidth() - em(19)) / static_cast<float>(count) - em(1.1F), em(1.7F), em(15));
  ImGui::TableSetupScrollFreeze(1, 1);
  for (int column = 0; column <= count; ++column) {
    ImGui::TableSetupColumn(nullptr, ImGuiTableColumnFlags_WidthFixed,
                            column == 0 ? em(17) : width);
  }
  ImGui::TableNextRow(ImGuiTableRowFlags_Headers);
  ImGui::TableNextColumn();
  for (int column = 0; column < count; ++column) {
    ImGui::TableNextColumn();
    const std::string name = name_of(matrix_.members[column]);
    const std::string title =
        width < em(4) ? std::to_string(column + 1) : fmt::format("{} {}", column + 1, name);
    width_of(title) <= width ? centred_text(title, theme().faint)
                             : clipped_text(title, theme().faint);
    tooltip(name);
  }

  std::optional<Pair> clicked;
  std::optional<Occurrence> entered;
  for (int row = 0; row < count; ++row) {
    const Occurrence member = matrix_.members[row];
    ImGui::PushID(row);
    cell(std::to_string(row + 1), theme().faint);
    ImGui::SameLine(em(1.7F));
    const bool has_inside = tree.end_of(member) > member + 1;
    fitted_text(name_of(member), has_inside ? theme().accent : theme().ink);
    entered = has_inside && is_link_clicked() ? member : entered;
    for (int column = 0; column < count; ++column) {
      ImGui::TableNextColumn();
      const auto found = matrix_.cells.find(std::minmax(member, matrix_.members[column]));
      if (found != matrix_.cells.end()) {
        ImGui::PushID(column);
        clicked = draw_cell(found->second) ? found->first : clicked;
        tooltip(fmt::format("{} against {}: {} open of {}", name_of(member),
                            name_of(matrix_.members[column]), grouped(found->second.open),
                            grouped(found->second.all)));
        ImGui::PopID();
      }
    }
    ImGui::PopID();
  }
  ImGui::EndTable();

  if (entered) {
    enter(*entered);
  }
  return clicked;
}

std::optional<MatrixPanel::Pair> MatrixPanel::draw(Session& session) {
  if (!session.review_is_current()) {
    centred_note("Not checked yet", "");
    return std::nullopt;
  }
  if (review_ != session.review()) {
    const bool is_same_product =
        review_ && review_->mockup->tree().size() == session.view_state().tree().size();
    review_ = session.review();
    enter(is_same_product ? assembly_ : 0);
  }

  const assembly::Tree& tree = review_->mockup->tree();
  std::optional<Occurrence> entered;
  Occurrence above = 0;
  text("Inside", theme().faint);
  for (const assembly::Use& use : tree.route(assembly_)) {
    above += use.offset;
    ImGui::SameLine(0, above == 0 ? -1 : 0);
    text('/' + tree.step_of(use), above == assembly_ ? theme().ink : theme().accent);
    entered = above != assembly_ && is_link_clicked() ? above : entered;
  }
  if (entered) {
    enter(*entered);
  }
  ImGui::SameLine(0, em(1.5F));
  text(member_count_ > most_members
           ? fmt::format("The {} of {} with the most open findings. Click a cell to list them.",
                         matrix_.members.size(), grouped(member_count_))
           : "Open findings, or in brackets the others. Click a cell to list them, or a "
             "subassembly to look inside.",
       theme().faint);

  if (matrix_.members.empty()) {
    centred_note("No findings between its parts", "", theme().good);
    return std::nullopt;
  }
  return draw_cells();
}

}  // namespace maquette::ui
