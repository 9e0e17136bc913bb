#include "render/image.hpp"

#include "modeler/base/error.hpp"

#include <stb_image_write.h>

namespace maquette::render {

std::string to_png(const Image& image) {
  std::string bytes;
  const auto append = [](void* to, void* data, int size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(data), size);
  };
  if (stbi_write_png_to_func(append, &bytes, image.size.width, image.size.height, 4,
                             image.pixels.data(), 0) == 0) {
    throw Error("The picture could not be encoded: there is not enough memory.");
  }
  return bytes;
}

}  // namespace maquette::render
