// What tells the viewer of a close-up how large it is, and where in the product it lies.
#pragma once

#include "modeler/base/units.hpp"
#include "render/renderer.hpp"

namespace maquette::report {

struct ScaleBar {
  double pixels;
  std::string caption;
};

/// A round length of at most `most_pixels`. In perspective it is true at the depth of `point`.
ScaleBar scale_bar_at(const render::View& view, const Vec3& point, double most_pixels,
                      LengthUnit unit);

/// A small picture of the whole product.
struct Locator {
  render::Image image;
  render::Camera camera;

  /// Where a point of the world is in the picture.
  Vec2 place_of(const Vec3& point) const;
};

Locator draw_locator(render::Renderer& renderer, const render::Scene& scene, bool y_up,
                     render::Size size, Colour backdrop);

}  // namespace maquette::report
