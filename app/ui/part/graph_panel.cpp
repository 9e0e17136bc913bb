// The EFAGraph: the features in their order, with parent-child arcs above and interactions below.
#include "app/ui/part/feature_panels.hpp"
#include "modeler/design/feature/graph.hpp"

namespace maquette::ui {
namespace {

constexpr float longest_name = 9;

// Draws half an ellipse, upwards for a negative height.
void draw_arc(const Vec2& from, const Vec2& to, double height, ImU32 colour, float width,
              bool is_dashed) {
  const int pieces =
      2 * std::clamp(static_cast<int>((to.x() - from.x() + 2 * std::abs(height)) / em(0.7F)), 8,
                     400) +
      1;
  const auto at = [&](int piece) {
    const double share = static_cast<double>(piece) / pieces;
    const double x =
        is_dashed ? (share + (1 - std::cos(pi * share)) / 2) / 2 : (1 - std::cos(pi * share)) / 2;
    return to_imgui(Vec2(std::lerp(from.x(), to.x(), x),
                         from.y() + height * 2 * std::sqrt(std::max(x * (1 - x), 0.0))));
  };
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (int piece = 0; piece < pieces; piece += is_dashed ? 2 : 1) {
    list.AddLine(at(piece), at(piece + 1), colour, width);
  }
  if (!is_dashed) {
    list.AddTriangleFilled(to_imgui(to), to_imgui(Vec2(to + Vec2(-em(0.35F), -em(0.5F)))),
                           to_imgui(Vec2(to + Vec2(em(0.15F), -em(0.58F)))), colour);
  }
}

}  // namespace

bool draw_feature_graph(PartEditor& part_editor) {
  const feature::History& history = part_editor.history();
  if (history.features.empty()) {
    centred_note("No features yet", "Their parents and their interactions are drawn here.");
    return false;
  }
  text("Solid, above: is the parent of.   Dashed, below: their volumes overlap or touch.",
       theme().faint);
  ImGui::BeginChild("graph", {}, false, ImGuiWindowFlags_HorizontalScrollbar);
  const float half = ImGui::GetFrameHeight() / 2;
  const float room = std::max(ImGui::GetContentRegionAvail().y / 2 - half - em(0.2F), em(1));
  const float gap = std::clamp(
      ImGui::GetContentRegionAvail().x / static_cast<float>(history.features.size()) - em(6),
      em(1.2F), em(7));
  ImGui::SetCursorPosY(room + em(0.2F));

  bool wants_menu = false;
  std::optional<feature::Number> clicked;
  std::map<feature::Number, Vec2> middles;
  for (const feature::Feature& one : history.features) {
    const float width = std::min(width_of(one.name), em(longest_name)) + em(1.4F);
    ImGui::PushID(static_cast<int>(one.number));
    const bool is_pressed = toggle_button("", &one == part_editor.selected(), width);
    ImGui::PopID();
    const bool is_right_clicked =
        ImGui::IsItemHovered() && ImGui::IsMouseReleased(ImGuiMouseButton_Right);
    clicked = is_pressed || is_right_clicked ? one.number : clicked;
    wants_menu = wants_menu || is_right_clicked;
    tooltip(
        fmt::format("{} ({}){}{}", one.name, one.kind, one.reason.empty() ? "" : ": ", one.reason));
    const Vec2 corner = to_vec(ImGui::GetItemRectMin());
    middles[one.number] = corner + Vec2(width / 2, half);
    ImGui::PushClipRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), true);
    text_at(to_imgui(Vec2(corner + Vec2(em(0.7F), ImGui::GetStyle().FramePadding.y))), one.name,
            packed(colour_of(one)));
    ImGui::PopClipRect();
    ImGui::SameLine(0, gap);
  }

  const feature::Number selected =
      part_editor.selected() != nullptr ? part_editor.selected()->number : 0;
  const double span =
      middles[history.features.back().number].x() - middles[history.features[0].number].x();
  for (const double way : {-1, 1}) {
    for (const auto& [a, b] : way < 0 ? parent_child_arcs(history) : interaction_arcs(history)) {
      const bool is_lit = a == selected || b == selected;
      draw_arc(middles[a] + Vec2(em(0.4F), way * half), middles[b] + Vec2(-em(0.4F), way * half),
               way * room * std::sqrt(std::abs(middles[b].x() - middles[a].x()) / span),
               is_lit ? packed(theme().accent) : packed(theme().faint, selected == 0 ? 1 : 0.5F),
               em(is_lit ? 0.13F : 0.08F), way > 0);
    }
  }
  ImGui::EndChild();
  if (clicked) {
    part_editor.select(*clicked);
  }
  return wants_menu;
}

}  // namespace maquette::ui
