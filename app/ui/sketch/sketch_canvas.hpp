// Draws over the 3D view, in the plane of a sketch.
#pragma once

#include "app/ui/viewport/canvas.hpp"
#include "modeler/design/sketch/curves.hpp"

namespace maquette::ui {

struct Ink {
  ImU32 colour;
  float width = 0.1F;  ///< In text heights.
  bool is_dashed = false;
};

class SketchCanvas {
 public:
  SketchCanvas(const Canvas& canvas, const Pose& world_from_sketch);

  /// The height of text, in millimetres.
  double letter() const { return letter_; }

  /// How far things attract the pointer.
  double reach() const { return letter_ / 2; }

  /// The mouse's point in the sketch. Nothing if the plane is seen edge on, or is behind the eye.
  std::optional<Vec2> pointer() const { return point_at(canvas_.mouse()); }

  /// Where a point is on the screen. Nothing for a point outside the view.
  std::optional<Vec2> place_of(const Vec2& point) const;

  void line(const Vec2& from, const Vec2& to, const Ink& ink) const;
  void curve(const sketch::Curve& curve, const Ink& ink) const;
  void dot(const Vec2& point, ImU32 colour, bool is_hollow, float radius = 0.2F) const;
  void arrow(const Vec2& tip, const Vec2& way, ImU32 colour) const;

 private:
  Vec3 lifted(const Vec2& point) const {
    return world_from_sketch_ * Vec3(point.x(), point.y(), 0);
  }
  std::optional<Vec2> point_at(const Vec2& pixel) const;
  Eigen::AlignedBox2d frame() const { return {canvas_.corner, canvas_.corner + canvas_.size()}; }

  const Canvas& canvas_;
  Pose world_from_sketch_;
  Vec2 middle_;  ///< The middle of the view.
  double letter_;
};

/// Text on a plate, with its middle at a place on the screen. Returns whether the mouse is on it.
bool draw_tag(const Vec2& middle, std::string_view content, ImU32 ink, ImU32 plate);

}  // namespace maquette::ui
