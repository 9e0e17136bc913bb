// An image in the graphics driver's memory, for a window to show.
#pragma once

#include "render/image.hpp"

#include <memory>

namespace maquette::render {

class GlObject;

/// Needs an OpenGL context to be current for all its life.
class ImageTexture {
 public:
  explicit ImageTexture(const Image& image);

  /// The OpenGL texture, with its first row at the top.
  unsigned name() const;
  Size size() const { return size_; }

 private:
  std::shared_ptr<const GlObject> texture_;
  Size size_;
};

}  // namespace maquette::render
