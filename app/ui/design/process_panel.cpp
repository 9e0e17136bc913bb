#include "app/ui/design/process_panel.hpp"

#include "app/ui/widgets/graph_painter.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using layout::Id;

constexpr float details_width = 21;
constexpr double zoom_per_notch = 1.15;
constexpr double smallest = 0.05;
constexpr double largest = 2;

// A graph that would be smaller than this to fit is shown in part.
constexpr double least_legible = 0.62;

}  // namespace

void ProcessPanel::lay_out(const EditorServices& services, const LayoutEditor& layout_editor) {
  // What is selected elsewhere has to be seen here.
  for (Id id = layout_editor.node(); id && layout_editor.node() != revealed_;) {
    id = layout_editor.structure()[id].parent;
    mockup_ = folded_.erase(id) > 0 ? nullptr : mockup_;
  }
  if (std::exchange(mockup_, services.snapshot()->mockup) != services.snapshot()->mockup) {
    graph_ = graph_of(layout_editor.structure(), kind_, folded_, [&](Id id) {
      return GraphPainter::width_for(layout_editor.analysis(), id, kind_);
    });
  }
}

void ProcessPanel::follow_mouse(const Vec2& corner, const Vec2& size) {
  const ImGuiIO& io = ImGui::GetIO();
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    const double zoom =
        std::clamp(zoom_ * std::pow(zoom_per_notch, io.MouseWheel), smallest, largest);
    const Vec2 mouse = to_vec(io.MousePos) - corner;
    pan_ = mouse + (pan_ - mouse) * zoom / std::exchange(zoom_, zoom);
    fits_ = false;
  }
  if (ImGui::IsItemActive() && (ImGui::IsMouseDragging(ImGuiMouseButton_Middle) ||
                                (!held_ && ImGui::IsMouseDragging(ImGuiMouseButton_Left)))) {
    pan_ += to_vec(io.MouseDelta);
    fits_ = false;
  }
  if (fits_) {
    const Vec2 whole =
        em(1) * (graph_.bounds.sizes() + Vec2(0.6, kind_ == GraphKind::process ? 0.8 : 1.6));
    zoom_ = std::clamp(size.cwiseQuotient(whole).minCoeff(), least_legible, 1.0);
    pan_ = (size - zoom_ * whole) / 2 + zoom_ * em(1) * Vec2(0.3, 0.2);
    pan_ = {kind_ == GraphKind::levels ? std::max<double>(pan_.x(), em(0.3F)) : pan_.x(),
            std::max(pan_.y(), 2.0)};
  }
}

bool ProcessPanel::draw_graph(EditorServices& services, Prompt& prompt, EditForm& form) {
  LayoutEditor& layout_editor = services.layout_editor();
  const Vec2 corner = to_vec(ImGui::GetCursorScreenPos());
  const Vec2 size = to_vec(ImGui::GetContentRegionAvail()).cwiseMax(1);
  ImGui::InvisibleButton("graph", to_imgui(size),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonMiddle);
  mark_widget(Widget::graph);
  follow_mouse(corner, size);

  const auto chosen =
      std::ranges::find(graph_.nodes, layout_editor.node(), &ProcessGraph::Node::id);
  if (std::exchange(revealed_, layout_editor.node()) != layout_editor.node() &&
      chosen != graph_.nodes.end()) {
    const Vec2 middle = zoom_ * em(1) * chosen->box.center();
    if (!Eigen::AlignedBox2d(Vec2::Zero(), size).contains(pan_ + middle)) {
      pan_ = size / 2 - middle;
      fits_ = false;
    }
  }

  const GraphPainter painter{layout_editor, graph_, kind_, corner + pan_, zoom_ * em(1)};
  const Vec2 mouse = (to_vec(ImGui::GetIO().MousePos) - painter.origin) / painter.scale;
  const bool is_hovered = ImGui::IsItemHovered();
  Id hovered;
  bool is_on_mark = false;
  for (const ProcessGraph::Node& node : graph_.nodes) {
    const bool is_marked =
        node.can_fold && (mouse - GraphPainter::fold_mark_of(node)).norm() < 0.45;
    if (is_hovered && (is_marked || node.box.contains(mouse))) {
      hovered = node.id;
      is_on_mark = is_marked;
    }
  }
  painter.draw(folded_, hovered);
  for (const ProcessGraph::Node& node :
       is_listing_widgets() ? graph_.nodes : std::span<ProcessGraph::Node>()) {
    const std::string name = layout_editor.structure().name_of(node.id);
    const ImVec2 mark = to_imgui(painter.place_of(GraphPainter::fold_mark_of(node)));
    list_widget(Widget::graph_node, name, to_imgui(painter.place_of(node.box.min())),
                to_imgui(painter.place_of(node.box.max())));
    list_widget(Widget::fold_mark, name, mark, mark);
  }

  held_ = layout_editor.analysis().design.nodes.contains(held_) ? held_ : Id();
  const std::string meaning =
      held_ && hovered ? meaning_of_drop(layout_editor.structure(), held_, hovered) : "";
  if (held_ && hovered != held_) {
    ImGui::BeginTooltip();
    text(meaning.empty() ? "Drop it on a component to connect it, or on a function or connector."
                         : meaning);
    ImGui::EndTooltip();
  }

  const bool wants_menu = is_hovered && ImGui::IsMouseReleased(ImGuiMouseButton_Right);
  const bool is_pressed = is_hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left);
  if (is_pressed && is_on_mark) {
    toggle(folded_, hovered);
    mockup_ = nullptr;
  } else if (is_hovered && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
    hovered ? ask_for_name(services, prompt, hovered) : void(fits_ = true);
  } else if (is_pressed && hovered && ImGui::GetIO().KeyCtrl &&
             layout_editor.structure().is(hovered, process::Role::component)) {
    services.view_state().toggle(layout_editor.structure().occurrence_of(hovered));
  } else if ((is_pressed && hovered) || wants_menu) {
    held_ = is_pressed ? hovered : Id();
    if (is_pressed || !hovered || !layout_editor.is_among_selected(hovered) ||
        layout_editor.node()) {
      layout_editor.select(revealed_ = hovered);
    }
  } else if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
    if (const Id node = std::exchange(held_, {}); !meaning.empty()) {
      drop_node(services, form, node, hovered);
    }
  }
  return wants_menu;
}

bool ProcessPanel::draw(EditorServices& services, Prompt& prompt, EditForm& form) {
  const LayoutEditor& layout_editor = services.layout_editor();
  if (!layout_editor.has_analysis()) {
    centred_note("The design cannot be read", "The messages say why.", theme().danger);
    return false;
  }
  lay_out(services, layout_editor);

  const float side = std::min(em(details_width), ImGui::GetContentRegionAvail().x / 2);
  ImGui::BeginChild("graph", {-side, 0}, false,
                    ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  const bool wants_menu = draw_graph(services, prompt, form);
  ImGui::EndChild();

  ImGui::SameLine();
  ImGui::BeginGroup();
  constexpr std::array<std::string_view, 4> labels{"Process", "Structure", "Levels", "Fit"};
  if (const std::optional<int> clicked = segments(labels, static_cast<int>(kind_))) {
    kind_ = *clicked < 3 ? static_cast<GraphKind>(*clicked) : kind_;
    mockup_ = nullptr;
    fits_ = true;
  }
  ImGui::BeginChild("details");
  draw_node_details(services, prompt, form);
  ImGui::EndChild();
  ImGui::EndGroup();
  return wants_menu;
}

}  // namespace maquette::ui
