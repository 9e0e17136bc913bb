#include "db/packing.hpp"

#define ZLIB_CONST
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
  z_stream stream{.next_in = reinterpret_cast<const Bytef*>(bytes.data()),
                  .avail_in = static_cast<uInt>(bytes.size())};
  int status = inflateInit(&stream);
  std::string plain;
  while (status == Z_OK && plain.size() < most_unpacked_bytes) {
    plain.resize(std::max(2 * plain.size(), 6 * bytes.size() + 1));
    stream.next_out = reinterpret_cast<Bytef*>(plain.data()) + stream.total_out;
    stream.avail_out = static_cast<uInt>(plain.size() - stream.total_out);
    status = inflate(&stream, Z_NO_FLUSH);
    status = status == Z_OK && stream.avail_out > 0 ? Z_DATA_ERROR : status;
  }
  plain.resize(status == Z_STREAM_END ? stream.total_out : 0);
  inflateEnd(&stream);
  return plain;
}

}  // namespace maquette::db
