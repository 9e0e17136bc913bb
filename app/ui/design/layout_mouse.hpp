// What the mouse does to the concept geometry: picking, dragging and drawing.
#pragma once

#include "app/ui/design/layout_editor.hpp"
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

struct LayoutPenInfo {
  const char* label;
  int key;
  const char* hint;
};

/// All pens, in the order of `LayoutPen`.
std::span<const LayoutPenInfo> all_layout_pens();

class LayoutMouse {
 public:
  /// Draws the layout with its buttons. Returns whether it takes the left button, which is
  /// otherwise the view's. `on_solid` is the point of a solid that the mouse is at, if any.
  bool draw(EditorServices& services, Prompt& prompt, const Canvas& canvas, bool is_free,
            const std::optional<Vec3>& on_solid);

  /// Handles a click that `draw` has left to the view. Returns whether it was on the layout.
  bool click(EditorServices& services, const Canvas& canvas);

 private:
  struct Hold {
    layout::Id cell;
    Vec2 start;
    Vec3 by = Vec3::Zero();
  };

  void follow_hold(EditorServices& services, const Canvas& canvas);
  void draw_stroke(const EditorServices& services, const LayoutEditor& layout_editor,
                   const Canvas& canvas) const;
  void put_pen(EditorServices& services, const Canvas& canvas, const LayoutSnap& snap);

  std::optional<Hold> hold_;
  std::optional<LayoutSnap> snap_;
  std::optional<Vec3> on_solid_;  ///< The point on a solid when the mouse was last free.
  layout::Id figure_;             ///< The figure under the mouse in the last frame.
};

}  // namespace maquette::ui
