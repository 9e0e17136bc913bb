// OpenGL's functions, through glad 1 or glad 2.
#pragma once

#if __has_include(<glad/gl.h>)
#include <glad/gl.h>
#else
#include <glad/glad.h>
#endif

namespace maquette::render {

/// Loads them all, and says whether those of OpenGL 3.3 are among them.
inline bool load_functions(void (*(*find)(const char*))()) {
#ifdef GLAD_MAKE_VERSION
  gladLoadGL(find);
#else
  gladLoadGLLoader(reinterpret_cast<GLADloadproc>(reinterpret_cast<void*>(find)));
#endif
  return GLAD_GL_VERSION_3_3 != 0;
}

}  // namespace maquette::render
