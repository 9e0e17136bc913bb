// Shows a 2D drawing, which the mouse pans and zooms.
#pragma once

#include "app/ui/viewport/canvas.hpp"
#include "modeler/exchange/dxf/drawing.hpp"

namespace maquette::ui {

class SheetView {
 public:
  /// Takes the room that is left and clips to it, until `end`. The view fits `box` until the user
  /// pans or zooms. Returns the point that was clicked.
  std::optional<Vec2> begin(const Box2& box);
  static void end() { ImGui::PopClipRect(); }

  void fit() { is_held_ = false; }

  /// `is_faded` is for a drawing that something else is drawn over.
  void draw(const exchange::Drawing& drawing, bool is_faded) const;
  void stroke(const Segment& segment, exchange::LineRole role, ImU32 colour, float width) const;

  Vec2 place_of(const Vec2& point) const {
    return frame_.center() + zoom_ * (point - middle_).cwiseProduct(Vec2(1, -1));
  }

  /// The mouse's point on the sheet, or nothing unless the mouse is over the view.
  const std::optional<Vec2>& pointer() const { return pointer_; }

  /// How far things attract the pointer, in millimetres.
  double reach() const { return em(0.6F) / zoom_; }

 private:
  void hatch(const exchange::Hatch& area, ImU32 colour) const;
  void caption(const exchange::Caption& text, ImU32 colour) const;

  Box2 frame_;  ///< The view's box on the screen.
  Vec2 middle_ = Vec2::Zero();
  double zoom_ = 1;  ///< Pixels to a millimetre.
  bool is_held_ = false;
  std::optional<Vec2> pointer_;
};

}  // namespace maquette::ui
