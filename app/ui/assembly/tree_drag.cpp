#include "app/ui/assembly/tree_drag.hpp"

#include "app/ui/widgets/widgets.hpp"
#include "modeler/assembly/authoring.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

constexpr const char* payload_type = "nodes";

enum class Zone : std::uint8_t { above, inside, below };

// `share` is how far down the row the mouse is.
Zone zone_at(const assembly::Tree& tree, Occurrence row, bool is_open, float share) {
  if (!is_assembly(tree.part_at(row))) {
    return share < 0.5F ? Zone::above : Zone::below;
  }
  return row != 0 && share < 0.25F              ? Zone::above
         : is_open || row == 0 || share < 0.75F ? Zone::inside
                                                : Zone::below;
}

std::optional<TreeDrop> drop_at(const ViewState& view_state, Occurrence row, Zone zone) {
  const assembly::Tree& tree = view_state.tree();
  TreeDrop drop{view_state.subjects(), zone == Zone::inside ? row : tree.parent_of(row)};
  if (drop.nodes.empty() || !is_assembly(tree.part_at(drop.parent)) ||
      std::ranges::any_of(drop.nodes, [&](Occurrence node) { return tree.holds(node, row); })) {
    return std::nullopt;
  }

  Occurrence next = zone == Zone::above ? row : tree.end_of(row);
  while (next < tree.end_of(drop.parent) && std::ranges::binary_search(drop.nodes, next)) {
    next = tree.end_of(next);
  }
  drop.next = next < tree.end_of(drop.parent) ? std::optional(next) : std::nullopt;
  return drop;
}

void scroll_near_the_ends() {
  const float y = ImGui::GetIO().MousePos.y - ImGui::GetWindowPos().y;
  const float way = y < em(1) ? -1.0F : y > ImGui::GetWindowHeight() - em(1) ? 1.0F : 0.0F;
  ImGui::SetScrollY(ImGui::GetScrollY() + way * em(0.5F));
}

}  // namespace

std::optional<TreeDrop> drag_row(ViewState& view_state, Occurrence row, bool is_open,
                                 float indent) {
  const ImVec2 low(indent, ImGui::GetItemRectMin().y);
  const ImVec2 high = ImGui::GetItemRectMax();
  const bool was_dragging = ImGui::GetDragDropPayload() != nullptr;
  if (row != 0 && ImGui::BeginDragDropSource()) {
    // The selection is dragged, since it follows its nodes, and an edit may give the row another
    // node meanwhile.
    if (!was_dragging && !std::ranges::binary_search(view_state.selection(), row)) {
      view_state.select({row});
    }
    ImGui::SetDragDropPayload(payload_type, nullptr, 0);
    text(view_state.selection().size() == 1
             ? view_state.tree().part_at(view_state.selection()[0]).name
             : counted(view_state.selection().size(), "node"));
    ImGui::EndDragDropSource();
  }
  if (!ImGui::BeginDragDropTarget()) {
    return std::nullopt;
  }

  const ImGuiPayload* payload =
      ImGui::AcceptDragDropPayload(payload_type, ImGuiDragDropFlags_AcceptPeekOnly);
  const bool is_dropped = payload != nullptr && payload->IsDelivery();
  const Zone zone = zone_at(view_state.tree(), row, is_open,
                            (ImGui::GetIO().MousePos.y - low.y) / (high.y - low.y));
  std::optional<TreeDrop> drop = drop_at(view_state, row, zone);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  if (drop && zone == Zone::inside) {
    list.AddRect(low, high, packed(theme().accent), em(0.2F), 0, em(0.12F));
  } else if (drop) {
    const float y = zone == Zone::above ? low.y : high.y;
    list.AddLine({low.x, y}, {high.x, y}, packed(theme().accent), em(0.15F));
  }
  scroll_near_the_ends();
  ImGui::EndDragDropTarget();
  return is_dropped ? std::move(drop) : std::nullopt;
}

}  // namespace maquette::ui
