#include "render/image_texture.hpp"

#include "render/gl_objects.hpp"

namespace maquette::render {

ImageTexture::ImageTexture(const Image& image)
    : texture_(std::make_shared<GlObject>(glGenTextures, glDeleteTextures)), size_(image.size) {
  glBindTexture(GL_TEXTURE_2D, *texture_);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size_.width, size_.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               image.pixels.data());
  for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}) {
    glTexParameteri(GL_TEXTURE_2D, filter, GL_LINEAR);
  }
}

unsigned ImageTexture::name() const {
  return *texture_;
}

}  // namespace maquette::render
