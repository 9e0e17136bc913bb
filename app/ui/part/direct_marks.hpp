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

  /// Sets the draft's values for a drag of its face by `motion` pixels. `at_start` keeps the draft
  /// as it was before. Returns false while the face's feature is not known yet.
  static bool follow_face(EditorServices& services, const Canvas& canvas, const Vec2& motion,
                          std::optional<FeatureDraft>& at_start);

 private:
  struct Drag {
    std::string key;
    double from;
    double rate;  ///< How much the value changes for a millimetre or a degree of the handle.
  };

  void follow(FeatureDraft& draft, const Canvas& canvas, const Vec3& place, LengthUnit unit);

  MoveHandle handle_;
  std::optional<Drag> drag_;
};

}  // namespace maquette::ui
