// Draws over the 3D view, at points of the world.
#pragma once

#include "app/report/pictures/colours.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "render/scene.hpp"

namespace maquette::ui {

using report::axis_colours;

inline Vec2 to_vec(const ImVec2& point) {
  return {point.x, point.y};
}

inline ImVec2 to_imgui(const Vec2& point) {
  return {static_cast<float>(point.x()), static_cast<float>(point.y())};
}

struct Canvas {
  const render::View& view;
  Vec2 corner;  ///< The view's corner on the screen.

  Vec2 size() const { return {view.size.width, view.size.height}; }

  /// The mouse's position in the view's pixels.
  Vec2 mouse() const { return to_vec(ImGui::GetIO().MousePos) - corner + Vec2::Constant(0.5); }

  /// Where a point is on the screen. Nothing for a point behind the eye.
  std::optional<Vec2> place_of(const Vec3& point) const {
    const std::optional<Vec2> pixel = view.camera.pixel_of(point, view.size);
    return pixel ? std::optional<Vec2>(*pixel + corner) : std::nullopt;
  }

  void line(const Vec3& from, const Vec3& to, ImU32 colour, float width) const {
    const std::optional<Vec2> start = place_of(from);
    const std::optional<Vec2> end = place_of(to);
    if (start && end) {
      ImGui::GetWindowDrawList()->AddLine(to_imgui(*start), to_imgui(*end), colour, width);
    }
  }
};

}  // namespace maquette::ui
