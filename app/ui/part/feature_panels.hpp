// The panels for the part that is being edited.
#pragma once

#include "app/ui/part/part_editor.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "app/ui/shell/file_dialog.hpp"
#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

/// The colour of a feature's name, by its state.
Colour colour_of(const feature::Feature& feature);

/// Returns whether the menu for features is wanted.
bool draw_feature_list(EditorServices& services);

/// The buttons for new features, and the hint for what is being picked.
void draw_feature_bar(EditorServices& services, const Canvas& canvas);

/// Defined in feature_form.cpp.
void draw_feature_form(EditorServices& services);

/// Defined in graph_panel.cpp. Returns whether the menu for features is wanted.
bool draw_feature_graph(PartEditor& part_editor);

/// Defined in machining_panel.cpp.
class MachiningPanel {
 public:
  void draw(EditorServices& services, FileDialog& files);

 private:
  std::string allowance_ = "0";
  std::string deepest_ = "5";
};

}  // namespace maquette::ui
