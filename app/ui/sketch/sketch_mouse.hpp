// What the left button does in the view while a sketch is open.
#pragma once

#include "app/ui/sketch/sketch_canvas.hpp"
#include "app/ui/sketch/sketch_requests.hpp"

namespace maquette::ui {

class SketchMouse {
 public:
  /// Draws the sketch and what the pen would add. `is_free` says that nothing else wants the mouse.
  /// Returns whether the left button is the sketch's, and not for turning the view or for a box.
  bool draw(EditorServices& services, Prompt& prompt, const Canvas& canvas, bool is_free);

  /// Selects with a box, as for parts: what is wholly inside if `only_whole`, and otherwise all
  /// that the box touches.
  static void select_box(SketchEditor& sketch_editor, const Canvas& canvas,
                         const Eigen::AlignedBox2d& box, bool only_whole);

 private:
  struct Press {
    Vec2 pixel;
    Vec2 at;
    sketch::Id held;  ///< An entity, or a dimension's text.
    bool has_moved = false;
  };

  struct MouseContext {
    EditorServices& services;
    Prompt& prompt;
    const SketchCanvas& sketch_canvas;
    Vec2 at;
    bool is_pressed;
  };

  void select(const MouseContext& hand);
  void drag(const MouseContext& hand, bool is_released) const;
  void stroke(const MouseContext& hand, bool is_click);
  void trim(const MouseContext& hand) const;
  void dimension(const MouseContext& hand) const;

  std::optional<Press> press_;
  sketch::Id hovered_;  ///< What was under the mouse in the last frame.
};

}  // namespace maquette::ui
