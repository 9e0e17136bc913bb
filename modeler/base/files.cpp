#include "modeler/base/files.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/ids.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

namespace maquette {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_write(const fs::path& file, std::string_view cause) {
  throw Error("{}: cannot be written: {}.", file.string(), cause);
}

}  // namespace

std::string read_file(const fs::path& file, std::size_t limit) {
  std::error_code failure;
  const fs::file_status status = fs::status(file, failure);
  if (status.type() == fs::file_type::not_found) {
    throw Error("{}: there is no such file.", file.string());
  }
  if (fs::is_directory(status)) {
    throw Error("{}: this is a folder, not a file.", file.string());
  }
  const std::uintmax_t size = fs::file_size(file, failure);
  if (failure) {
    throw Error("{}: cannot be read: {}.", file.string(), failure.message());
  }

  std::string bytes(std::min<std::uintmax_t>(size, limit), '\0');
  std::ifstream stream(file, std::ios::binary);
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw Error("{}: cannot be read: {}.", file.string(), std::strerror(errno));
  }
  return bytes;
}

DraftFile::DraftFile(fs::path target)
    : target_(std::move(target)),
      draft_(target_.parent_path() / fmt::format(".maquette-{}.draft", to_hex(random_id()))) {
  std::error_code ignored;
  const fs::file_status status = fs::status(target_, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    refuse_write(target_, fs::is_directory(status) ? "it is a folder" : "it is not a plain file");
  }
  if (!std::ofstream(draft_)) {
    refuse_write(target_, errno == ENOENT ? "its folder does not exist" : std::strerror(errno));
  }
}

DraftFile::~DraftFile() {
  std::error_code ignored;
  fs::remove(draft_, ignored);
}

void DraftFile::publish() {
  std::error_code failure;
  fs::rename(draft_, target_, failure);
  if (failure) {
    refuse_write(target_, failure.message());
  }
}

void write_file(const fs::path& file, const std::function<void(std::ostream&)>& write) {
  DraftFile draft(file);
  std::ofstream stream(draft.path(), std::ios::binary);
  write(stream);
  stream.close();
  if (!stream) {
    refuse_write(file, std::strerror(errno));
  }
  draft.publish();
}

void write_file(const fs::path& file, std::string_view bytes) {
  write_file(file, [&](std::ostream& stream) { stream << bytes; });
}

}  // namespace maquette
