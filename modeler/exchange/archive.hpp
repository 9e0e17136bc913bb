// Compressed files, in memory. Everything throws an `Error` that begins with the file's name.
#pragma once

#include "modeler/base/progress.hpp"

#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace maquette::exchange {

bool is_gzip(std::string_view bytes);
bool is_zip(std::string_view bytes);

std::string gunzip(std::string_view bytes, std::string_view name, const Progress& progress);

class Zip {
 public:
  Zip(std::string bytes, std::string name);
  Zip(const Zip&) = delete;
  Zip& operator=(const Zip&) = delete;
  ~Zip();

  /// Their paths in UTF-8, with forward slashes. Those of folders end with one.
  const std::vector<std::string>& members() const { return members_; }

  /// At most the first `limit` bytes.
  std::string read(std::size_t member, const Progress& progress,
                   std::size_t limit = std::string::npos);

 private:
  std::string bytes_;
  std::string name_;
  zip* archive_ = nullptr;
  std::vector<std::string> members_;
  std::size_t unpacked_ = 0;
};

}  // namespace maquette::exchange
