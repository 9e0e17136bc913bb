// Questions about a picture.
#pragma once

#include "render/image.hpp"

namespace maquette::render {

/// Whether a pixel is of that paint, however it is lit.
inline auto looks(Colour paint) {
  const auto tone = [](Colour colour) {
    const Vec3 channels(colour.red, colour.green, colour.blue);
    return Vec3(channels - Vec3::Constant(channels.mean()));
  };
  return [=](Colour pixel) {
    return tone(pixel).norm() > 30 && tone(pixel).normalized().dot(tone(paint).normalized()) > 0.97;
  };
}

inline auto is_exactly(Colour colour) {
  return [=](Colour pixel) { return pixel == colour; };
}

struct Patch {
  int pixels = 0;
  Eigen::AlignedBox2d bounds;
  Vec2 centre = Vec2::Zero();
};

/// All pixels that pass, within `area` if it is given.
Patch patch_of(const Image& image, const auto& passes, const Eigen::AlignedBox2d& area = {}) {
  Patch patch;
  for (int y = 0; y < image.size.height; ++y) {
    for (int x = 0; x < image.size.width; ++x) {
      const Vec2 place(x + 0.5, y + 0.5);
      if ((area.isEmpty() || area.contains(place)) && passes(image.at(x, y))) {
        patch.bounds.extend(place);
        patch.centre += (place - patch.centre) / ++patch.pixels;
      }
    }
  }
  return patch;
}

}  // namespace maquette::render
