// Gives the parts of a draw list to the graphics driver, pass by pass.
#pragma once

#include "render/flat_painter.hpp"

#include <functional>

namespace maquette::render {

class PartPainter {
 public:
  PartPainter(FlatPainter& flat, Backlog& backlog);

  /// `after_pass` is called once the faces of the opaque, the translucent and the ghost pass are
  /// drawn.
  void draw(const DrawList& list, const std::function<void(Pass)>& after_pass);

  /// Draws each instance's number and depth in place of its colour, for picking.
  void draw_numbers(const DrawList& list, Pass pass);

 private:
  void draw_faces(const Program& program, const DrawList& list, Pass pass);
  void draw_edges(const Program& program, const DrawList& list, Pass pass);
  void draw_translucent_faces(const DrawList& list);
  void draw_front_layer(const DrawList& list, Pass pass);

  FlatPainter& flat_;
  Backlog& backlog_;
  Program faces_;
  Program edges_;
  Program picking_;
};

}  // namespace maquette::render
