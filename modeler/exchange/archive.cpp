#include "modeler/exchange/archive.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <zip.h>
#define ZLIB_CONST
#include "modeler/base/limits.hpp"

#include <zlib.h>

#include <algorithm>
#include <memory>

namespace maquette::exchange {
namespace {

constexpr std::size_t chunk_size = 1 << 18;

}  // namespace

void Allowance::require(std::size_t bytes, std::string_view name) const {
  if (bytes > limit::file_bytes - unpacked_) {
    throw PastLimit("{}: it unpacks to more than {} GB, which is the limit.", name,
                    limit::file_bytes / 1'000'000'000);
  }
  if (unpacked_ + bytes > std::max(limit::small_unpacked, limit::growth * packed_)) {
    throw PastLimit(
        "{}: it unpacks to more than {} times its size, which no model does. If you trust it, "
        "unpack it yourself.",
        name, limit::growth);
  }
}

void Allowance::take(std::size_t bytes, std::string_view name) {
  require(bytes, name);
  unpacked_ += bytes;
}

bool is_gzip(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B\x08");
}

bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

std::string gunzip(std::string_view bytes, std::string_view name, Allowance& allowance,
                   const Progress& progress) {
  constexpr int with_gzip_header = 16;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + with_gzip_header) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> owner(&stream, inflateEnd);

  std::string text;
  for (std::string_view rest = bytes;;) {
    progress.throw_if_cancelled();
    const std::size_t offered = std::min(rest.size(), chunk_size);
    text.resize(text.size() + chunk_size);
    stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(&text[text.size() - chunk_size]);
    stream.avail_out = chunk_size;
    const int status = inflate(&stream, Z_NO_FLUSH);
    rest.remove_prefix(offered - stream.avail_in);
    text.resize(text.size() - stream.avail_out);
    allowance.take(chunk_size - stream.avail_out, name);

    if (status == Z_STREAM_END && !is_gzip(rest)) {
      return text;
    }
    if (status == Z_STREAM_END) {
      inflateReset(&stream);
    } else if (status == Z_BUF_ERROR) {
      throw Error("{}: the compressed data ends too early. Was the download cut short?", name);
    } else if (status != Z_OK) {
      throw Error("{}: the compressed data is damaged. Ask for the file again.", name);
    }
  }
}

Zip::Zip(std::string bytes, std::string name) : bytes_(std::move(bytes)), name_(std::move(name)) {
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  archive_ = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr;
  if (archive_ == nullptr) {
    zip_source_free(source);
    throw Error("{}: its list of contents is missing or damaged. Was the download cut short?",
                name_);
  }
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive_, 0); ++index) {
    const char* member = zip_get_name(archive_, index, ZIP_FL_ENC_GUESS);
    std::ranges::replace(members_.emplace_back(as_utf8(member != nullptr ? member : "")), '\\',
                         '/');
  }
}

Zip::~Zip() {
  zip_discard(archive_);
}

std::string Zip::read(std::size_t member, Allowance& allowance, const Progress& progress,
                      std::size_t most) {
  // The stated size spares the work of finding out, but may be a lie.
  if (zip_stat_t stated; zip_stat_index(archive_, member, 0, &stated) == 0) {
    allowance.require(std::min<std::size_t>(stated.size, most), name_);
  }

  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive_, member, 0), zip_fclose);
  if (!file && zip_error_code_zip(zip_get_error(archive_)) == ZIP_ER_NOPASSWD) {
    throw Error("{}: it needs a password. Unpack it yourself first.", name_);
  }
  if (!file) {
    throw Error("{}: {} cannot be unpacked: {}. Unpack it yourself first.", name_, members_[member],
                zip_strerror(archive_));
  }

  std::string bytes;
  for (zip_int64_t got = 1; got > 0 && bytes.size() < most;) {
    progress.throw_if_cancelled();
    const std::size_t before = bytes.size();
    bytes.resize(before + std::min(chunk_size, most - before));
    got = zip_fread(file.get(), &bytes[before], bytes.size() - before);
    if (got < 0) {
      throw Error("{}: {} in it is damaged: {}.", name_, members_[member],
                  zip_file_strerror(file.get()));
    }
    bytes.resize(before + got);
    allowance.take(got, name_);
  }
  return bytes;
}

}  // namespace maquette::exchange
