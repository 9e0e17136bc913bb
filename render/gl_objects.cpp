#include "render/gl_objects.hpp"

#include "modeler/base/error.hpp"

#include <algorithm>

namespace maquette::render {
namespace {

GLint limit_of(GLenum what) {
  GLint value = 0;
  glGetIntegerv(what, &value);
  return value;
}

void make_texture(GLuint texture, GLenum attachment, Size size, GLenum storage, GLenum layout,
                  GLenum type) {
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(storage), size.width, size.height, 0, layout,
               type, nullptr);
  for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER}) {
    glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST);
  }
  glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
}

}  // namespace

bool is_software_driver() {
  const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  return name.starts_with("llvmpipe") || name.starts_with("softpipe");
}

bool offers_samples(int samples) {
  return std::min(limit_of(GL_MAX_SAMPLES), limit_of(GL_MAX_COLOR_TEXTURE_SAMPLES)) >= samples;
}

void require_no_driver_error() {
  const GLenum error = glGetError();
  if (error == GL_OUT_OF_MEMORY) {
    throw Error(
        "The graphics driver has run out of memory. Make the picture smaller, or set "
        "LIBGL_ALWAYS_SOFTWARE=1 to draw without the graphics card.");
  }
  if (error != GL_NO_ERROR) {
    throw Error(
        "The graphics driver refused to draw (OpenGL error {:#x}). Set "
        "LIBGL_ALWAYS_SOFTWARE=1 to draw without it.",
        error);
  }
}

Program::Program(const char* vertex_source, const char* fragment_source)
    : name_(glCreateProgram()) {
  std::array<char, 1024> complaint{};
  for (const auto& [stage, source] : {std::pair(GL_VERTEX_SHADER, vertex_source),
                                      std::pair(GL_FRAGMENT_SHADER, fragment_source)}) {
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, nullptr);
    glCompileShader(shader);
    if (complaint[0] == 0) {
      glGetShaderInfoLog(shader, complaint.size(), nullptr, complaint.data());
    }
    glAttachShader(name_, shader);
    glDeleteShader(shader);
  }

  glLinkProgram(name_);
  GLint linked = GL_FALSE;
  glGetProgramiv(name_, GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE) {
    if (complaint[0] == 0) {
      glGetProgramInfoLog(name_, complaint.size(), nullptr, complaint.data());
    }
    glDeleteProgram(name_);
    throw Error("The graphics driver refused a shader: {}", complaint.data());
  }
}

Program::~Program() {
  glDeleteProgram(name_);
}

void Program::set(const char* uniform, bool value) const {
  glUniform1i(glGetUniformLocation(name_, uniform), value ? 1 : 0);
}

void Program::set(const char* uniform, const Vec2& value) const {
  glUniform2fv(glGetUniformLocation(name_, uniform), 1,
               Eigen::Vector2f(value.cast<float>()).data());
}

void Program::set(const char* uniform, std::uint32_t value) const {
  glUniform1ui(glGetUniformLocation(name_, uniform), value);
}

void Program::set(const char* uniform, float value) const {
  glUniform1f(glGetUniformLocation(name_, uniform), value);
}

void Program::set(const char* uniform, const Eigen::Vector4f& value) const {
  glUniform4fv(glGetUniformLocation(name_, uniform), 1, value.data());
}

void Program::set(const char* uniform, Colour value) const {
  const Eigen::Vector3f channels = Eigen::Vector3f(value.red, value.green, value.blue) / 255;
  glUniform3fv(glGetUniformLocation(name_, uniform), 1, channels.data());
}

void Program::set(const char* uniform, const Eigen::Matrix4f& value) const {
  glUniformMatrix4fv(glGetUniformLocation(name_, uniform), 1, GL_FALSE, value.data());
}

void Program::set_unit(const char* sampler, int unit) const {
  glUniform1i(glGetUniformLocation(name_, sampler), unit);
}

Target::Target(Size size, int samples, GLenum format) : size_(size) {
  const GLint largest = std::min(limit_of(GL_MAX_RENDERBUFFER_SIZE), limit_of(GL_MAX_TEXTURE_SIZE));
  if (std::max(size.width, size.height) > largest) {
    throw Error("This graphics driver draws pictures of at most {0}x{0} pixels.", largest);
  }

  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  if (samples > 0) {
    glBindRenderbuffer(GL_RENDERBUFFER, depth_);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_DEPTH24_STENCIL8, size.width,
                                     size.height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, depth_);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture_);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, format, size.width, size.height,
                            GL_TRUE);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D_MULTISAMPLE,
                           texture_, 0);
  } else {
    const bool has_colours = format == GL_RGBA8;
    make_texture(depth_texture_, GL_DEPTH_STENCIL_ATTACHMENT, size, GL_DEPTH24_STENCIL8,
                 GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8);
    make_texture(texture_, GL_COLOR_ATTACHMENT0, size, format,
                 has_colours ? GL_RGBA : GL_RG_INTEGER,
                 has_colours ? GL_UNSIGNED_BYTE : GL_UNSIGNED_INT);
  }

  require_no_driver_error();
  if (const GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER);
      status != GL_FRAMEBUFFER_COMPLETE) {
    throw Error("The graphics driver cannot draw into a picture of {}x{} pixels (status {:#x}).",
                size.width, size.height, status);
  }
}

void Target::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, size_.width, size_.height);
}

}  // namespace maquette::render
