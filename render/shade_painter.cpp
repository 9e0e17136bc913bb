#include "render/shade_painter.hpp"

#include "render/flat_painter.hpp"

#include <assets/embedded.hpp>

namespace maquette::render {
namespace {

// How far a wall shades the floor beside it, as a share of the picture's height.
constexpr double shade_share = 0.03;
constexpr double least_shade_pixels = 6;

double shade_pixels(const View& view) {
  return std::max(shade_share * view.size.height, least_shade_pixels);
}

// A point at z in the view's frame has the depth d = (n + 1) / 2, where n = (A z + B) / (C z + D).
// So its distance ahead of the eye is -z = (D n - B) / (C n - A).
Eigen::Vector4f distance_from_depth(const Eigen::Matrix4f& clip_from_view) {
  const Eigen::Matrix2f m = clip_from_view.bottomRightCorner<2, 2>();
  return {2 * m(1, 1), -m(1, 1) - m(0, 1), 2 * m(1, 0), -m(1, 0) - m(0, 0)};
}

}  // namespace

ShadePainter::ShadePainter()
    : finding_(assets::rectangle_vert, assets::shade_frag),
      applying_(assets::rectangle_vert, assets::shade_over_frag) {}

int ShadePainter::margin_for(const View& view) {
  constexpr int blur_pixels = 4;
  return static_cast<int>(shade_pixels(view)) + blur_pixels;
}

void ShadePainter::draw_with(const Program& program, GLuint texture, Size size) const {
  glViewport(0, 0, size.width, size.height);
  glBindTexture(GL_TEXTURE_2D, texture);
  program.set("size", Vec2(size.width, size.height));
  program.set("centre", Vec2(Vec2::Zero()));
  program.set("half_size", Vec2(Vec2::Ones()));
  glBindVertexArray(no_vertices_);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

void ShadePainter::draw(const Target& target, Size size, const View& view, const DrawList& list) {
  if (!shades_ || shades_->size() != target.size()) {
    depths_.emplace(target.size(), 0);
    shades_.emplace(target.size(), 0);
    glBindTexture(GL_TEXTURE_2D, shades_->texture());
    for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}) {
      glTexParameteri(GL_TEXTURE_2D, filter, GL_LINEAR);
    }
  }
  depths_->bind();
  glBindFramebuffer(GL_READ_FRAMEBUFFER, target.framebuffer());
  glBlitFramebuffer(0, 0, size.width, size.height, 0, 0, size.width, size.height,
                    GL_DEPTH_BUFFER_BIT, GL_NEAREST);

  stop_clipping();
  glDisable(GL_DEPTH_TEST);
  glDisable(GL_BLEND);
  shades_->bind();
  const double at_the_eye = view.camera.pixel_size(0, view.size);
  finding_.use();
  finding_.set("distance_from_depth", distance_from_depth(list.clip_from_view));
  finding_.set("pixel_from_distance",
               Vec2(view.camera.pixel_size(1, view.size) - at_the_eye, at_the_eye));
  finding_.set("corner", list.corner);
  finding_.set("reach", static_cast<float>(shade_pixels(view)));
  draw_with(finding_, depths_->depth_texture(), size);

  target.bind();
  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_ZERO, GL_SRC_COLOR, GL_ZERO, GL_ONE);
  applying_.use();
  draw_with(applying_, shades_->texture(), size);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glEnable(GL_DEPTH_TEST);
}

}  // namespace maquette::render
