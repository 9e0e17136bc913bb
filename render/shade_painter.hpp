// Darkens creases (ambient occlusion) and silhouettes, from the depth of the opaque parts.
#pragma once

#include "render/draw_list.hpp"

namespace maquette::render {

class ShadePainter {
 public:
  ShadePainter();

  /// A pixel's shade depends on the pixels within this many of it.
  static int margin_for(const View& view);

  /// Shades the lower left `size` of the target, which stays bound. Blending is left on.
  void draw(const Target& target, Size size, const View& view, const DrawList& list);

 private:
  void draw_with(const Program& program, GLuint texture, Size size) const;

  Program finding_;
  Program applying_;
  GlObject no_vertices_{glGenVertexArrays, glDeleteVertexArrays};
  std::optional<Target> depths_;  ///< A copy of the target's depth, with one sample to a pixel.
  std::optional<Target> shades_;
};

}  // namespace maquette::render
