// Getting hold of OpenGL 3.3, with or without a display.
#pragma once

namespace maquette::render {

using GlFunction = void (*)();

/// For a context that a window has made current. Throws `Error` if it is older than 3.3.
void load_opengl(GlFunction (*find)(const char*));

/// Binds and clears the window's own framebuffer.
void begin_window_frame(int width, int height);

/// A context with no display, through EGL. It is current on this thread while it lives.
class HeadlessContext {
 public:
  /// Throws `Error`.
  HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  ~HeadlessContext();

 private:
  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace maquette::render
