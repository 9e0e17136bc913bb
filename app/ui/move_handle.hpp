// The arrows and arcs by which the selected node is dragged in the view.
#pragma once

#include "app/ui/canvas.hpp"
#include "app/ui/mover.hpp"

namespace maquette::ui {

class MoveHandle {
 public:
  /// Returns whether the mouse is on it.
  bool draw(const Canvas& canvas, const Mover& mover, LengthUnit unit);

  /// These are for when the mouse is on it and its button goes down, and for each frame after that.
  void grab(const Canvas& canvas, Mover& mover);
  void follow(const Canvas& canvas, Mover& mover);

 private:
  int lit_ = -1;  ///< 0 to 2 are the arrows, and 3 to 5 the arcs about them.
  Grip grip_{};
  std::optional<double> reading_;  ///< Where along or around the grip the mouse was last.
  double amount_ = 0;
};

}  // namespace maquette::ui
