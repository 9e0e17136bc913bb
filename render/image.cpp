#include "render/image.hpp"

#include "modeler/base/error.hpp"

#include <png.h>
#include <turbojpeg.h>
#include <zlib.h>

#include <memory>

namespace maquette::render {

namespace {

[[noreturn]] void lack_memory() {
  throw Error("The picture could not be encoded: there is not enough memory.");
}

}  // namespace

std::string to_png(const Image& image) {
  std::string bytes;
  png_structp png = png_create_write_struct(
      PNG_LIBPNG_VER_STRING, nullptr, [](png_structp, png_const_charp) { lack_memory(); }, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto destroy = [&](png_structp) { png_destroy_write_struct(&png, &info); };
  const std::unique_ptr<png_struct, decltype(destroy)> owner(png, destroy);
  if (info == nullptr) {
    lack_memory();
  }
  png_set_write_fn(
      png, &bytes,
      [](png_structp from, png_bytep data, std::size_t size) {
        static_cast<std::string*>(png_get_io_ptr(from))
            ->append(reinterpret_cast<const char*>(data), size);
      },
      [](png_structp) {});
  png_set_IHDR(png, info, image.size.width, image.size.height, 8, PNG_COLOR_TYPE_RGB,
               PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);

  // These pictures are mostly runs of one colour. A search for more takes longer than drawing them.
  png_set_filter(png, 0, PNG_FILTER_SUB);
  png_set_compression_strategy(png, Z_RLE);
  png_write_info(png, info);
  png_set_filler(png, 0, PNG_FILLER_AFTER);
  for (int y = 0; y < image.size.height; ++y) {
    png_write_row(png, &image.at(0, y).red);
  }
  png_write_end(png, info);
  return bytes;
}

std::string to_jpeg(const Image& image, int quality) {
  const std::unique_ptr<void, int (*)(tjhandle)> encoder(tjInitCompress(), tjDestroy);
  const auto [width, height] = image.size;
  const int sampling = quality > 90 ? TJSAMP_444 : TJSAMP_420;
  unsigned long size = tjBufSize(width, height, sampling);
  std::string bytes(size, '\0');
  auto* room = reinterpret_cast<unsigned char*>(bytes.data());
  if (!encoder || tjCompress2(encoder.get(), &image.at(0, 0).red, width, 0, height, TJPF_RGBX,
                              &room, &size, sampling, quality, TJFLAG_NOREALLOC) != 0) {
    lack_memory();
  }
  return bytes.substr(0, size);
}

}  // namespace maquette::render
