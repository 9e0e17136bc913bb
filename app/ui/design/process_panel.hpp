// The process tree, the structural model and the levels of detail as node graphs, beside the
// details of the selected node.
#pragma once

#include "app/ui/design/design_requests.hpp"
#include "app/ui/design/process_graph.hpp"

namespace maquette::ui {

class ProcessPanel {
 public:
  /// Returns whether the menu for nodes is wanted.
  bool draw(EditorServices& services, Prompt& prompt, EditForm& form);

 private:
  void lay_out(const EditorServices& services, const LayoutEditor& layout_editor);
  void follow_mouse(const Vec2& corner, const Vec2& size);
  bool draw_graph(EditorServices& services, Prompt& prompt, EditForm& form);

  GraphKind kind_ = GraphKind::process;
  std::set<layout::Id> folded_;
  ProcessGraph graph_;
  std::shared_ptr<const assembly::Mockup> mockup_;  ///< The mock-up that `graph_` was made from.

  bool fits_ = true;  ///< The graph is fitted to the panel until the user pans or zooms.
  double zoom_ = 1;
  Vec2 pan_ = Vec2::Zero();  ///< Where the graph's origin is in the panel. Pixels.
  layout::Id held_;
  layout::Id revealed_;  ///< The selected node, once it has been brought into view.
};

/// Defined in node_details.cpp.
void draw_node_details(EditorServices& services, Prompt& prompt, EditForm& form);

/// Defined in dimensioning_panel.cpp.
void draw_dimensioning(EditorServices& services, Prompt& prompt);

}  // namespace maquette::ui
