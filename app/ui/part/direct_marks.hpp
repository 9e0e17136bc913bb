// The handle of a new direct edit in the 3D view. It also asks for the previews.
#pragma once

#include "app/ui/part/part_editor.hpp"
#include "app/ui/shell/editor_services.hpp"
#include "app/ui/viewport/move_handle.hpp"

namespace maquette::ui {

class DirectMarks {
 public:
  /// Draws the handle for a draft of a new direct edit. Returns whether the handle takes the left
  /// button.
  bool draw(EditorServices& services, const Canvas& canvas, bool is_free);

 private:
  struct Drag {
    std::string key;
    double from;
    double rate;  ///< How much the value changes for a millimetre or a degree of the handle.
  };

  void follow(FeatureDraft& draft, const Canvas& canvas, const Vec3& place, LengthUnit unit);

  MoveHandle handle_;
  std::optional<Drag> drag_;
  std::optional<double> offered_diameter_;
};

}  // namespace maquette::ui
