#include "render/image.hpp"

#include "modeler/base/error.hpp"

#include <stb_image_write.h>

namespace maquette::render {

namespace {

void append(void* to, void* data, int size) {
  static_cast<std::string*>(to)->append(static_cast<const char*>(data), size);
}

std::string encode(const Image& image, decltype(&stbi_write_png_to_func) write, int option) {
  std::string bytes;
  if (write(append, &bytes, image.size.width, image.size.height, 4, image.pixels.data(), option) ==
      0) {
    throw Error("The picture could not be encoded: there is not enough memory.");
  }
  return bytes;
}

}  // namespace

std::string to_png(const Image& image) {
  return encode(image, stbi_write_png_to_func, 0);
}

std::string to_jpeg(const Image& image) {
  constexpr int quality = 91;  // Above 90, colours keep their full resolution.
  return encode(image, stbi_write_jpg_to_func, quality);
}

}  // namespace maquette::render
