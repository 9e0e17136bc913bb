#include "app/ui/assembly/tree_panel.hpp"

#include "app/report/arrangement.hpp"
#include "app/report/names.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/imgui_versions.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"
#include "modeler/check/fasteners/catalogue.hpp"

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

bool are_hidden(const ViewState& view_state, const Occurrences& nodes, Occurrence size) {
  return std::ranges::all_of(
      nodes, [&](Occurrence node) { return view_state.view().styles->hides_all(node, size); });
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
  const std::set<Occurrence> groups = std::exchange(open_groups_, {});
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
  for (const Occurrence node : groups) {
    open_groups_.insert(occurrences.follow(node).value_or(0));
  }
}

void TreePanel::reveal(const assembly::Tree& tree, Occurrence node, bool opens_its_group) {
  for (Occurrence below = node; below != 0; below = tree.parent_of(below)) {
    const Occurrence parent = tree.parent_of(below);
    open_.insert(parent);
    if (below != node || opens_its_group) {
      const std::span<const assembly::Use> siblings = tree.children(tree.use_of(parent).part);
      open_groups_.insert(
          parent +
          std::ranges::find(siblings, tree.use_of(below).part, &assembly::Use::part)->offset);
    }
  }
  rows_are_stale_ = true;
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
    rows_are_stale_ = true;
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
  // Stepping through the problems would soon unfold every group.
  reveal(view_state.tree(), *wanted, finding == nullptr);
  if (finding != nullptr) {
    reveal(view_state.tree(), finding->a, false);
  }
  must_scroll_ = true;
}

// A search lists what it finds and the way there. What is found can still be opened.
void TreePanel::add_rows(Row row, const std::vector<bool>& found, const std::vector<bool>& leads) {
  const assembly::Tree& tree = snapshot_->mockup->tree();
  const std::uint32_t part = row.use.part;
  for (const Occurrence node : row.nodes()) {
    row.open_findings += node < open_findings_.size() ? open_findings_[node] : 0;
  }
  if (!row.group.empty()) {
    row.is_open = leads[part] || open_groups_.contains(row.occurrence);
    rows_.push_back(row);
    for (const Occurrence node : row.is_open ? std::span(row.group) : std::span<Occurrence>()) {
      add_rows({node, tree.use_of(node), row.level + 1}, found, leads);
    }
    return;
  }

  row.is_open = search_.empty() ? open_.contains(row.occurrence)
                                : leads[part] != toggled_in_search_.contains(row.occurrence);
  rows_.push_back(row);
  std::vector<Row> children;
  std::unordered_map<std::uint32_t, std::size_t> places;
  for (const assembly::Use& child :
       row.is_open ? tree.children(part) : std::span<const assembly::Use>()) {
    if (!leads[part] || found[child.part] || leads[child.part] || is_found(tree.relation(child))) {
      const auto [place, is_new] = places.try_emplace(child.part, children.size());
      if (is_new) {
        children.push_back({row.occurrence + child.offset, child, row.level + 1});
      }
      children[place->second].group.push_back(row.occurrence + child.offset);
    }
  }
  for (Row& child : children) {
    if (child.group.size() == 1) {
      child.group.clear();
    }
    add_rows(std::move(child), found, leads);
  }
}

// The node's own row, or that of the folded group which holds it.
std::size_t TreePanel::row_of(Occurrence node) const {
  return std::ranges::find_if(rows_,
                              [&](const Row& row) {
                                return row.group.empty()
                                           ? row.occurrence == node
                                           : !row.is_open &&
                                                 std::ranges::binary_search(row.group, node);
                              }) -
         rows_.begin();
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

  rows_.clear();
  if (found[tree.root().part] || leads[tree.root().part]) {
    add_rows({0, tree.root(), 0}, found, leads);
  }
  rows_are_stale_ = false;
}

void TreePanel::draw_search(ViewState& view_state) {
  if (std::exchange(must_focus_, false)) {
    focus_next_field();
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
  const Row& row = rows_[place];
  Occurrences chosen = ImGui::GetIO().KeyCtrl ? view_state.selection() : Occurrences();
  if (session.tool() == ToolId::measure && !row.group.empty()) {
    open_groups_.insert(row.occurrence);
    rows_are_stale_ = true;
  } else if (session.tool() == ToolId::measure) {
    session.measure_tool().pick({measure::Pick::Kind::part, row.occurrence});
  } else if (const std::size_t anchor = row_of(anchor_);
             ImGui::GetIO().KeyShift && !view_state.selection().empty() && anchor < rows_.size()) {
    for (std::size_t at = std::min(anchor, place); at <= std::max(anchor, place); ++at) {
      if (rows_[at].group.empty() || !rows_[at].is_open) {
        std::ranges::copy(rows_[at].nodes(), std::back_inserter(chosen));
      }
    }
    view_state.select(chosen);
  } else {
    const Occurrences nodes = row.nodes();
    if (std::ranges::includes(chosen, nodes)) {
      std::erase_if(chosen,
                    [&](Occurrence node) { return std::ranges::binary_search(nodes, node); });
    } else {
      chosen.insert(chosen.end(), nodes.begin(), nodes.end());
    }
    view_state.select(chosen);
    anchor_ = row.occurrence;
  }
  followed_ =
      view_state.selection().empty() ? std::nullopt : std::optional(view_state.selection().front());
}

// From the right: the eye or the open findings, the lock and the owner. Then the name, in the room
// that is left.
void TreePanel::draw_row_end(ViewState& view_state, const Row& row, bool is_hovered) {
  const assembly::Tree& tree = view_state.tree();
  const assembly::Part& part = tree.part(row.use);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const bool is_hidden = are_hidden(view_state, row.nodes(), tree.size(row.use.part));
  float right = corner.x + ImGui::GetContentRegionAvail().x;
  if (is_hovered || is_hidden) {
    right -= em(1.15F);
    symbol_at({right + em(0.15F), corner.y}, is_hidden ? Symbol::shut_eye : Symbol::eye,
              theme().faint);
  } else if (row.open_findings > 0) {
    right = draw_badge(right, corner.y, row.open_findings) - em(0.2F);
  }
  if (!row.group.empty()) {
    const std::string quantity = " ×" + grouped(row.group.size());
    name_text(part.name, is_hidden ? theme().faint : theme().ink,
              std::max(right - corner.x - width_of(quantity), em(1)));
    ImGui::SameLine(0, 0);
    text(quantity, theme().faint);
    return;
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
  name_text(part.name,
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

// The two parts of a finding have its colours.
void TreePanel::draw_icon(const ViewState& view_state, const Row& row, const ImVec2& corner) const {
  const assembly::Tree& tree = view_state.tree();
  const auto holds = [&](Occurrence node) {
    return row.group.empty() ? row.occurrence == node
                             : !row.is_open && std::ranges::binary_search(row.group, node);
  };
  const interference::Finding* finding = view_state.finding();
  if (finding != nullptr && (holds(finding->a) || holds(finding->b))) {
    symbol_at({corner.x + em(0.1F), corner.y}, Symbol::disc,
              holds(finding->a) ? report::first_part_colour : report::second_part_colour);
    return;
  }
  // The check has recognised each part, and until then that would hold the window up.
  const bool is_single = tree.size(row.use.part) == 1;
  const bool is_standard = is_single && !open_findings_.empty() &&
                           fasteners::identify(view_state.mockup(), row.use.part).is_bought;
  icon_at(corner,
          is_standard ? Icon::standard_part
          : is_single ? Icon::part
                      : Icon::assembly,
          theme().faint);
}

void TreePanel::draw_row(Session& session, int place) {
  const Row& row = rows_[place];
  ViewState& view_state = session.view_state();
  const Occurrence size = view_state.tree().size(row.use.part);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float start = corner.x + em(0.6F) * static_cast<float>(row.level);
  const float mouse = ImGui::GetIO().MousePos.x;
  const bool folds = size > 1 || !row.group.empty();
  const bool on_chevron = folds && mouse < start + em(0.9F);
  const bool on_eye = mouse > corner.x + ImGui::GetContentRegionAvail().x - em(1.15F);

  const Occurrences nodes = row.nodes();
  const bool is_selected = std::ranges::includes(view_state.selection(), nodes);
  const int id = static_cast<int>(row.occurrence);
  const bool clicked = begin_row(row.group.empty() ? id : -id, is_selected);
  mark_widget(Widget::tree_row, place);
  const bool is_hovered = ImGui::IsItemHovered();
  if (std::optional<TreeDrop> drop = row.group.empty()
                                         ? drag_row(view_state, row.occurrence, row.is_open, start)
                                         : std::nullopt) {
    drop_ = std::move(drop);
  }
  if (clicked && on_chevron) {
    toggle(!row.group.empty() ? open_groups_
           : search_.empty()  ? open_
                              : toggled_in_search_,
           row.occurrence);
    rows_are_stale_ = true;
  } else if (clicked && on_eye) {
    view_state.remember();
    project::apply(view_state.edit().looks, view_state.tree(), nodes,
                   {.hidden = !are_hidden(view_state, nodes, size)});
  } else if (clicked) {
    click(session, place);
  } else if (is_hovered && ImGui::IsMouseReleased(ImGuiMouseButton_Right)) {
    view_state.select(is_selected ? view_state.selection() : nodes);
    wants_menu_ = true;
  } else if (is_hovered && !on_chevron && !on_eye &&
             ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
    view_state.fit_chosen();
  }

  if (folds) {
    symbol_at({start, corner.y}, row.is_open ? Symbol::unfolded : Symbol::folded, theme().faint);
  }
  draw_icon(view_state, row, {start + em(0.8F), corner.y});
  ImGui::SetCursorScreenPos({start + em(2), corner.y});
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
  if (std::exchange(must_scroll_, false) && followed_ && row_of(*followed_) < rows_.size()) {
    reveal_row(row_of(*followed_), height, 0);
  }
  for_visible_rows(rows_.size(), height, [&](int place) { draw_row(session, place); });
  if (rows_.empty()) {
    text("Nothing found", theme().faint);
  }
  ImGui::EndChild();
  return std::exchange(wants_menu_, false);
}

}  // namespace maquette::ui
