#include "app/ui/assembly/tree_panel.hpp"

#include "app/report/arrangement.hpp"
#include "app/report/names.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

// Draws a count, right-aligned at `right`. Returns the badge's left side.
float draw_badge(float right, float top, std::uint32_t count) {
  const std::string label = short_count(count);
  const float width = std::max(width_of(label) + em(0.6F), em(1.2F));
  ImGui::GetWindowDrawList()->AddRectFilled({right - width, top}, {right, top + em(1)},
                                            packed(theme().danger, 0.16F), em(0.5F));
  text_at({std::round(right - (width + width_of(label)) / 2), top}, label, packed(theme().danger));
  return right - width;
}

}  // namespace

bool TreePanel::is_found(const assembly::Relation& use) const {
  return mentions(use.name, search_);
}

bool TreePanel::is_found(std::uint32_t index) const {
  const assembly::Part& part = snapshot_->mockup->tree().bom().parts[index];
  return std::ranges::any_of(report::body_names_of(snapshot_->mockup->model(index)),
                             [&](const std::string& name) { return mentions(name, search_); }) ||
         mentions(part.name, search_) || mentions(part.number, search_) ||
         mentions(part.material, search_) ||
         std::ranges::any_of(part.attributes,
                             [&](const auto& entry) { return mentions(entry.second, search_); });
}

void TreePanel::follow_edit(const Snapshot& next) {
  const std::set<Occurrence> was_open = std::exchange(open_, {0});
  toggled_in_search_.clear();
  followed_.reset();
  rows_are_stale_ = true;
  if (!snapshot_ || snapshot_->document != next.document) {
    search_.clear();
    return;
  }
  assembly::OccurrenceMap occurrences(snapshot_->mockup->tree(), next.mockup->tree());
  for (const Occurrence node : was_open) {
    open_.insert(occurrences.follow(node).value_or(0));
  }
}

// Opens the nodes above what was selected elsewhere, or above a finding's parts.
void TreePanel::follow(Session& session) {
  const ViewState& view_state = session.view_state();
  if (!snapshot_ || snapshot_->mockup != session.snapshot()->mockup) {
    follow_edit(*session.snapshot());
    open_findings_.clear();
  }
  snapshot_ = session.snapshot();
  if (std::exchange(review_, session.review()) != session.review()) {
    open_findings_ =
        session.review_is_current() ? report::open_below(*review_) : std::vector<std::uint32_t>();
  }

  const interference::Finding* finding = view_state.finding();
  const std::optional<Occurrence> wanted =
      session.part_editor().is_active() ? session.part_editor().node()
      : finding != nullptr              ? finding->b
      : view_state.selection().empty()  ? std::optional<Occurrence>()
                                        : view_state.selection().front();
  if (std::exchange(followed_, wanted) == wanted || !wanted) {
    return;
  }
  for (const Occurrence end : {*wanted, finding != nullptr ? finding->a : *wanted}) {
    for (Occurrence above = end; above != 0;) {
      above = view_state.tree().parent_of(above);
      rows_are_stale_ = open_.insert(above).second || rows_are_stale_;
    }
  }
  must_scroll_ = true;
}

void TreePanel::list_rows() {
  const assembly::Tree& tree = snapshot_->mockup->tree();
  std::vector<bool> found(tree.bom().parts.size(), search_.empty());
  std::vector<bool> leads(found.size());
  const auto is_listed = [&](const assembly::Use& child) {
    return found[child.part] || leads[child.part] || is_found(tree.relation(child));
  };
  for (const std::uint32_t part :
       search_.empty() ? std::span<const std::uint32_t>() : tree.bottom_up()) {
    found[part] = is_found(part);
    leads[part] = std::ranges::any_of(tree.children(part), is_listed);
  }

  // A search lists what it finds and the way there. What is found can still be opened.
  rows_.clear();
  const auto add = [&](const auto& self, Row row) -> void {
    const std::uint32_t part = row.use.part;
    row.is_open = search_.empty() ? open_.contains(row.occurrence)
                                  : leads[part] != toggled_in_search_.contains(row.occurrence);
    rows_.push_back(row);
    if (!row.is_open) {
      return;
    }
    std::unordered_map<std::uint32_t, std::uint32_t> quantities;
    for (const assembly::Use& child : tree.children(part)) {
      ++quantities[child.part];
    }
    for (const assembly::Use& child : tree.children(part)) {
      if (!leads[part] || is_listed(child)) {
        self(self, {row.occurrence + child.offset, child, row.level + 1,
                    std::exchange(quantities[child.part], 0)});
      }
    }
  };
  if (found[tree.root().part] || leads[tree.root().part]) {
    add(add, {0, tree.root(), 0, 1});
  }
  rows_are_stale_ = false;
}

void TreePanel::draw_search(ViewState& view_state) {
  if (std::exchange(must_focus_, false)) {
    ImGui::SetKeyboardFocusHere();
  }
  const std::string before = search_;
  const float width = ImGui::GetContentRegionAvail().x - (search_.empty() ? 0 : em(1.8F));
  if (text_field(
          "##search", search_, width,
          fmt::format("Search {}", counted(view_state.tree().placed_parts(), "part")).c_str()) &&
      !search_.empty()) {
    const assembly::Tree& tree = view_state.tree();
    std::set<PartId> found;
    for (const std::uint32_t part : tree.bottom_up()) {
      if (is_found(part)) {
        found.insert(tree.bom().parts[part].id);
      }
    }
    view_state.select(occurrences_placed_by(tree, [&](const assembly::Relation& use) {
      return found.contains(use.child) || is_found(use);
    }));
  }
  tooltip(
      "By the name of a part, an instance or a body, or by number, material or attribute. Enter "
      "selects all that are found.");
  if (!before.empty()) {
    ImGui::SameLine(0, em(0.25F));
    search_ = ImGui::Button("×") ? "" : search_;
  }
  if (search_ != before) {
    toggled_in_search_.clear();
    rows_are_stale_ = true;
    must_scroll_ = followed_.has_value();
  }
}

void TreePanel::click(Session& session, std::size_t place) {
  ViewState& view_state = session.view_state();
  const Occurrence occurrence = rows_[place].occurrence;
  if (session.tool() == ToolId::measure) {
    session.measure_tool().pick({measure::Pick::Kind::part, occurrence});
  } else if (ImGui::GetIO().KeyShift && !view_state.selection().empty()) {
    Occurrences range = ImGui::GetIO().KeyCtrl ? view_state.selection() : Occurrences();
    for (const Row& row : rows_) {
      if (row.occurrence >= std::min(anchor_, occurrence) &&
          row.occurrence <= std::max(anchor_, occurrence)) {
        range.push_back(row.occurrence);
      }
    }
    view_state.select(range);
  } else {
    ImGui::GetIO().KeyCtrl ? view_state.toggle(occurrence) : view_state.select({occurrence});
    anchor_ = occurrence;
  }
  followed_ =
      view_state.selection().empty() ? std::nullopt : std::optional(view_state.selection().front());
}

// From the right: the eye, the open findings, the quantity. Then the name, in the room that is
// left.
void TreePanel::draw_row_end(ViewState& view_state, const Row& row, bool is_hovered) {
  const assembly::Tree& tree = view_state.tree();
  const assembly::Part& part = tree.part(row.use);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const bool is_hidden =
      view_state.view().styles->hides_all(row.occurrence, tree.size(row.use.part));
  float right = corner.x + ImGui::GetContentRegionAvail().x - em(1.15F);
  if (is_hovered || is_hidden) {
    symbol_at({right + em(0.15F), corner.y}, is_hidden ? Symbol::shut_eye : Symbol::eye,
              theme().faint);
  }
  if (row.occurrence < open_findings_.size() && open_findings_[row.occurrence] > 0) {
    right = draw_badge(right, corner.y, open_findings_[row.occurrence]) - em(0.3F);
  }
  if (row.quantity > 1) {
    const std::string quantity = "×" + grouped(row.quantity);
    right -= width_of(quantity) + em(0.2F);
    text_at({right + em(0.2F), corner.y}, quantity, packed(theme().faint));
  }

  if (tree.relation(row.use).fixed) {
    right -= em(0.9F);
    symbol_at({right, corner.y}, Symbol::lock, theme().faint);
  }
  if (!part.owner.empty()) {
    const std::string owner = part.owner.substr(0, part.owner.find(' '));
    right -= std::min(width_of(owner), em(4)) + em(0.3F);
    ImGui::SetCursorScreenPos({right + em(0.2F), corner.y});
    clipped_text(owner, theme().accent, em(4));
    tooltip("Claimed by " + part.owner);
    ImGui::SameLine();
    ImGui::SetCursorScreenPos(corner);
  }

  const bool is_empty = tree.size(row.use.part) == 1 && !part.model;
  const std::uint32_t ordinal = tree.bom().relations[row.use.relation].ordinal;
  const std::string suffix = ordinal > 1 ? fmt::format(":{}", ordinal) : "";
  if (const std::string_view instance = report::instance_name_of(tree, row.use);
      !instance.empty()) {
    clipped_text(instance, theme().accent, std::max((right - corner.x) / 2, em(1)));
    ImGui::SameLine(0, em(0.3F));
  }
  clipped_text(part.name,
               !part.problem.empty()   ? theme().warning
               : is_empty || is_hidden ? theme().faint
                                       : theme().ink,
               std::max(right - ImGui::GetCursorScreenPos().x - width_of(suffix), em(1)));
  if (!part.problem.empty()) {
    tooltip("Not checked: " + part.problem);
  } else if (const auto names = report::body_names_of(view_state.mockup().model(row.use.part));
             !names.empty()) {
    tooltip("Bodies: " + some_of(names));
  }
  ImGui::SameLine(0, 0);
  text(suffix, theme().faint);
}

void TreePanel::draw_row(Session& session, int place) {
  const Row& row = rows_[place];
  ViewState& view_state = session.view_state();
  const Occurrence size = view_state.tree().size(row.use.part);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float start = corner.x + em(0.9F) * static_cast<float>(row.level);
  const float mouse = ImGui::GetIO().MousePos.x;
  const bool on_chevron = size > 1 && mouse < start + em(1.1F);
  const bool on_eye = mouse > corner.x + ImGui::GetContentRegionAvail().x - em(1.15F);

  const bool is_selected = std::ranges::binary_search(view_state.selection(), row.occurrence);
  const bool clicked = begin_row(static_cast<int>(row.occurrence), is_selected);
  mark_widget(Widget::tree_row, place);
  const bool is_hovered = ImGui::IsItemHovered();
  if (std::optional<TreeDrop> drop = drag_row(view_state, row.occurrence, row.is_open, start)) {
    drop_ = std::move(drop);
  }
  if (clicked && on_chevron) {
    toggle(search_.empty() ? open_ : toggled_in_search_, row.occurrence);
    rows_are_stale_ = true;
  } else if (clicked && on_eye) {
    view_state.remember();
    project::apply(view_state.edit().looks, view_state.tree(), {row.occurrence},
                   {.hidden = !view_state.view().styles->hides_all(row.occurrence, size)});
  } else if (clicked) {
    click(session, place);
  } else if (is_hovered && ImGui::IsMouseReleased(ImGuiMouseButton_Right)) {
    view_state.select(is_selected ? view_state.selection() : Occurrences{row.occurrence});
    wants_menu_ = true;
  } else if (is_hovered && !on_chevron && !on_eye &&
             ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
    view_state.fit_chosen();
  }

  const interference::Finding* finding = view_state.finding();
  if (size > 1) {
    symbol_at({start, corner.y}, row.is_open ? Symbol::unfolded : Symbol::folded, theme().faint);
  } else if (finding != nullptr && (finding->a == row.occurrence || finding->b == row.occurrence)) {
    symbol_at(
        {start, corner.y}, Symbol::disc,
        finding->a == row.occurrence ? report::first_part_colour : report::second_part_colour);
  }
  ImGui::SetCursorScreenPos({start + em(1), corner.y});
  draw_row_end(view_state, row, is_hovered);
}

bool TreePanel::draw(Session& session) {
  follow(session);
  draw_search(session.view_state());
  if (rows_are_stale_) {
    list_rows();
  }

  const float height = ImGui::GetTextLineHeightWithSpacing();
  ImGui::SetNextWindowContentSize({0, height * static_cast<float>(rows_.size())});
  ImGui::BeginChild("rows");
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  if (std::exchange(must_scroll_, false) && followed_) {
    reveal_row(std::ranges::lower_bound(rows_, *followed_, {}, &Row::occurrence) - rows_.begin(),
               height, 0);
  }
  for_visible_rows(rows_.size(), height, [&](int place) { draw_row(session, place); });
  if (rows_.empty()) {
    text("Nothing found", theme().faint);
  }
  ImGui::EndChild();
  return std::exchange(wants_menu_, false);
}

}  // namespace maquette::ui
