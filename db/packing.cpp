#include "db/packing.hpp"

#include <zlib.h>

namespace maquette::db {
namespace {

// Plain geometry starts with its number of bodies, which is never so large.
constexpr std::string_view packed_mark = "zlib";

// SQLite stores no longer value, so no sound stream holds more.
constexpr std::size_t most_unpacked_bytes = 1'000'000'000;

}  // namespace

std::string deflated(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string stream(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(stream.data()), &size,
                reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(),
                Z_DEFAULT_COMPRESSION) != Z_OK) {
    throw std::bad_alloc();
  }
  stream.resize(size);
  return stream;
}

std::string packed(std::string_view bytes) {
  return bytes.starts_with(packed_mark) ? std::string(bytes)
                                        : std::string(packed_mark) + deflated(bytes);
}

std::string unpacked(std::string_view bytes) {
  if (!bytes.starts_with(packed_mark)) {
    return std::string(bytes);
  }
  bytes.remove_prefix(packed_mark.size());
  for (std::size_t room = 8 * bytes.size() + 1;; room *= 4) {
    uLongf size = std::min(room, most_unpacked_bytes);
    std::string plain(size, '\0');
    const int status = uncompress(reinterpret_cast<Bytef*>(plain.data()), &size,
                                  reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    if (status != Z_BUF_ERROR || room >= most_unpacked_bytes) {
      plain.resize(status == Z_OK ? size : 0);
      return plain;
    }
  }
}

}  // namespace maquette::db
