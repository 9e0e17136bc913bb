// Owners of OpenGL objects. They need the context to be current for all their life.
#pragma once

#include "modeler/base/colour.hpp"
#include "render/camera.hpp"
#include "render/opengl.hpp"

namespace maquette::render {

/// Whether the driver draws with the processor.
bool is_software_driver();

/// Whether the driver can keep this many samples of each pixel, in colour and in depth.
bool offers_samples(int samples);

/// Throws an `Error` if the driver has refused a call, or run out of memory, since it was last
/// asked.
void require_no_driver_error();

/// A buffer, vertex array, texture, renderbuffer or framebuffer.
class GlObject {
 public:
  GlObject(PFNGLGENBUFFERSPROC create, PFNGLDELETEBUFFERSPROC destroy) : destroy_(destroy) {
    create(1, &name_);
  }
  GlObject(const GlObject&) = delete;
  GlObject& operator=(const GlObject&) = delete;
  ~GlObject() { destroy_(1, &name_); }

  operator GLuint() const { return name_; }

 private:
  GLuint name_ = 0;
  PFNGLDELETEBUFFERSPROC destroy_;
};

class Program {
 public:
  /// Throws `Error` with the driver's complaint.
  Program(const char* vertex_source, const char* fragment_source);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  void use() const { glUseProgram(name_); }

  /// These need the program to be in use.
  void set(const char* uniform, bool value) const;
  void set(const char* uniform, std::uint32_t value) const;
  void set(const char* uniform, float value) const;
  void set(const char* uniform, const Vec2& value) const;
  void set(const char* uniform, const Eigen::Vector4f& value) const;
  void set(const char* uniform, Colour value) const;
  void set(const char* uniform, const Eigen::Matrix4f& value) const;
  void set_unit(const char* sampler, int unit) const;

 private:
  GLuint name_;
};

/// Something to draw into: colour and depth.
class Target {
 public:
  /// With `samples` of 0, the colour and the depth are textures that can be read. Throws `Error` if
  /// the driver refuses the target.
  Target(Size size, int samples, GLenum format = GL_RGBA8);

  void bind() const;
  Size size() const { return size_; }
  GLuint framebuffer() const { return framebuffer_; }
  GLuint texture() const { return texture_; }
  GLuint depth_texture() const { return depth_texture_; }

 private:
  Size size_;
  GlObject framebuffer_{glGenFramebuffers, glDeleteFramebuffers};
  GlObject texture_{glGenTextures, glDeleteTextures};
  GlObject depth_texture_{glGenTextures, glDeleteTextures};
  GlObject depth_{glGenRenderbuffers, glDeleteRenderbuffers};
};

}  // namespace maquette::render
