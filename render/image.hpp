#pragma once

#include "modeler/base/colour.hpp"
#include "render/camera.hpp"

#include <string>
#include <vector>

namespace maquette::render {

/// Above a quality of 90, colours keep their full resolution.
inline constexpr int fine_jpeg = 91;

struct Image {
  Size size;
  std::vector<Colour> pixels;  ///< Row by row, from the top.

  const Colour& at(int x, int y) const {
    return pixels[static_cast<std::size_t>(y) * size.width + x];
  }
};

std::string to_png(const Image& image);

/// Smaller than a PNG, for reports with many pictures.
std::string to_jpeg(const Image& image, int quality = fine_jpeg);

}  // namespace maquette::render
