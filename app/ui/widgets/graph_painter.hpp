// Draws a process graph into a panel.
#pragma once

#include "app/ui/design/layout_editor.hpp"
#include "app/ui/design/process_graph.hpp"
#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

struct GraphPainter {
  /// The width of a node's box, in text heights.
  static double width_for(const process::Analysis& analysis, layout::Id id, GraphKind kind);

  Vec2 place_of(const Vec2& point) const { return origin + scale * point; }

  /// The middle of the mark that folds a node.
  static Vec2 fold_mark_of(const ProcessGraph::Node& node) {
    return {node.box.center().x(), node.box.max().y() + 0.2};
  }

  void draw(const std::set<layout::Id>& folded, layout::Id hovered) const;

  const LayoutEditor& layout_editor;
  const ProcessGraph& graph;
  GraphKind kind;
  Vec2 origin;   ///< The graph's origin on the screen.
  double scale;  ///< Pixels to a text height of the graph.
};

}  // namespace maquette::ui
