// The selected feature's dimensions in the 3D view, which can be typed or dragged.
#pragma once

#include "app/ui/part/direct_marks.hpp"
#include "app/ui/part/part_editor.hpp"
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "app/ui/viewport/canvas.hpp"

namespace maquette::ui {

class FeatureMarks {
 public:
  /// Draws the dimensions, and returns whether they take the left button. `is_free` says that
  /// nothing else wants the mouse.
  bool draw(EditorServices& services, Prompt& prompt, const Canvas& canvas, bool is_free);

 private:
  struct Drag {
    feature::Tweak tweak;
    Vec2 start;
    Vec2 way;  ///< The handle's motion on the screen for one millimetre or degree.
  };

  void follow(EditorServices& services, const Canvas& canvas);

  std::optional<Drag> drag_;
  DirectMarks direct_marks_;

  /// How the entities of the selected feature's sketch move with each of its dimensions.
  std::map<std::string, sketch::Sketch> nudged_;
  std::optional<sketch::Sketch> nudged_from_;
};

}  // namespace maquette::ui
