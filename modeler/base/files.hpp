// Reading and writing whole files, with errors that name the file and the cause.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

namespace maquette {

/// At most the first `limit` bytes. Throws `Error`.
std::string read_file(const std::filesystem::path& file, std::size_t limit = std::string::npos);

/// A file that appears under its name whole or not at all: write to `path()`, then `publish()`.
class DraftFile {
 public:
  /// Throws `Error` if the target's folder cannot be written.
  explicit DraftFile(std::filesystem::path target);
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile();

  const std::filesystem::path& path() const { return draft_; }
  void publish();

 private:
  std::filesystem::path target_;
  std::filesystem::path draft_;
};

/// These replace the file in one step. They throw `Error`.
void write_file(const std::filesystem::path& file, const std::function<void(std::ostream&)>& write);
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace maquette
