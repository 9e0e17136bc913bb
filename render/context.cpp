#include "render/context.hpp"

#include "modeler/base/error.hpp"
#include "render/opengl.hpp"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>

namespace maquette::render {

void load_opengl(GlFunction (*find)(const char*)) {
  if (!load_functions(find)) {
    throw Error(
        "Drawing needs OpenGL 3.3, which this graphics driver does not offer. Install "
        "libgl1-mesa-dri and set LIBGL_ALWAYS_SOFTWARE=1 to draw without it.");
  }
}

void begin_window_frame(int width, int height) {
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glViewport(0, 0, width, height);
  glClear(GL_COLOR_BUFFER_BIT);
}

HeadlessContext::HeadlessContext()
    : display_(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr)) {
  constexpr std::array<EGLint, 7> wanted{EGL_CONTEXT_MAJOR_VERSION,
                                         3,
                                         EGL_CONTEXT_MINOR_VERSION,
                                         3,
                                         EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                         EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                         EGL_NONE};
  if (eglInitialize(display_, nullptr, nullptr) == EGL_TRUE &&
      eglBindAPI(EGL_OPENGL_API) == EGL_TRUE) {
    context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted.data());
  }
  if (context_ == nullptr ||
      eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) != EGL_TRUE) {
    throw Error(
        "Pictures need OpenGL 3.3 through EGL, which could not be started (EGL error {:#x}). "
        "Install libegl-mesa0 and libgl1-mesa-dri.",
        eglGetError());
  }

  // A window may be drawing meanwhile. The functions that it loaded serve every context.
  if (GLAD_GL_VERSION_3_3 == 0) {
    load_opengl(eglGetProcAddress);
  }
}

HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

}  // namespace maquette::render
