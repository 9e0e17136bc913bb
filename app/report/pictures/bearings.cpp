#include "app/report/pictures/bearings.hpp"

#include "app/report/pictures/picture.hpp"

#include <fmt/core.h>

namespace maquette::report {

ScaleBar scale_bar_at(const render::View& view, const Vec3& point, double most_pixels,
                      LengthUnit unit) {
  const double pixel = view.camera.pixel_size_at(point, view.size) / millimetres_in(unit);
  const double length = round_figure_below(most_pixels * pixel);
  return {length / pixel, fmt::format("{} {}", format_number(length, 6), name_of(unit))};
}

Vec2 Locator::place_of(const Vec3& point) const {
  return camera.pixel_of(point, image.size).value_or(Vec2::Zero());
}

Locator draw_locator(render::Renderer& renderer, const render::Scene& scene, bool y_up,
                     render::Size size, Colour backdrop) {
  render::View view{{.y_up = y_up}, size};
  view.backdrop_top = view.backdrop_bottom = backdrop;
  frame_all(view, scene);
  return {renderer.draw_aside(scene, view), view.camera};
}

}  // namespace maquette::report
