// The small signs that stand for constraints beside their entities.
#pragma once

#include "app/ui/sketch/sketch_canvas.hpp"

namespace maquette::ui {

/// Draws a mark with its middle at a place on the screen. Returns whether the mouse is on it.
bool draw_mark(const Vec2& middle, sketch::Kind kind, ImU32 ink, ImU32 plate);

/// Finds room for marks on the screen, each beside the last that was put at the same spot.
class MarkPlaces {
 public:
  MarkPlaces(const SketchCanvas& sketch_canvas, const sketch::Sketch& sketch, Vec2 middle)
      : sketch_canvas_(sketch_canvas), sketch_(sketch), middle_(std::move(middle)) {}

  /// The places of a constraint's marks. An entity that is too small on the screen gets none.
  std::vector<Vec2> for_constraint(const sketch::Constraint& constraint);

 private:
  void add(const Vec2& point, const Vec2& outward, std::vector<Vec2>& places);

  const SketchCanvas& sketch_canvas_;
  const sketch::Sketch& sketch_;
  Vec2 middle_;  ///< The sketch's middle. Marks go towards it, since dimensions go away from it.
  std::set<std::pair<int, int>> taken_;
};

}  // namespace maquette::ui
