// What stands around the view while a sketch is open.
#pragma once

#include "app/ui/sketch/sketch_requests.hpp"
#include "app/ui/viewport/canvas.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {

/// Draws the pens' buttons over the view.
void draw_pens(SketchEditor& sketch_editor, const Canvas& canvas);

/// Draws the sketch's state, its depth, and the constraints of the selection.
void draw_sketch_panel(EditorServices& services, Prompt& prompt);

/// Lists the construction plan's steps in words. A step that is chosen or pointed at shows in the
/// view.
void draw_plan(SketchEditor& sketch_editor, std::optional<std::size_t>& chosen);

}  // namespace maquette::ui
