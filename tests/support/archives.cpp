#include "tests/support/archives.hpp"

#include "modeler/base/bytes.hpp"

#define ZLIB_CONST
#include <zlib.h>

namespace maquette::support {
namespace {

// A negative window leaves the header out, and 16 more give that of gzip.
std::string deflated(const std::string& bytes, int window) {
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, window, 1, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = bytes.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::string two(std::size_t value) {
  return to_bytes(static_cast<std::uint16_t>(value));
}

std::string four(std::size_t value) {
  return to_bytes(static_cast<std::uint32_t>(value));
}

}  // namespace

std::string gzipped(const std::string& bytes) {
  return deflated(bytes, MAX_WBITS + 16);
}

std::string zipped(const std::map<std::string, std::string>& members) {
  constexpr int version = 20;
  constexpr int names_are_utf8 = 1 << 11;
  std::string data;
  std::string directory;
  for (const auto& [name, bytes] : members) {
    const std::string packed = deflated(bytes, -MAX_WBITS);
    const std::string header = fmt::format(
        "{}{}{}{}{}{}{}{}{}", two(version), two(names_are_utf8), two(Z_DEFLATED), four(0),
        four(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size())),
        four(packed.size()), four(bytes.size()), two(name.size()), two(0));
    directory += fmt::format("PK\1\2{}{}{}{}{}", two(version), header, std::string(10, '\0'),
                             four(data.size()), name);
    data += fmt::format("PK\3\4{}{}{}", header, name, packed);
  }
  return fmt::format("{0}{1}PK\5\6{2}{3}{3}{4}{5}{6}", data, directory, four(0),
                     two(members.size()), four(directory.size()), four(data.size()), two(0));
}

}  // namespace maquette::support
