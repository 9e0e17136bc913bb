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

/// How much may be unpacked, by the size of what came from the disk. Archives in archives share
/// one.
class Allowance {
 public:
  void add_packed(std::size_t bytes) { packed_ += bytes; }

  /// These throw `PastLimit`.
  void require(std::size_t bytes, std::string_view name) const;
  void take(std::size_t bytes, std::string_view name);

 private:
  std::size_t packed_ = 0;
  std::size_t unpacked_ = 0;
};

std::string gunzip(std::string_view bytes, std::string_view name, Allowance& allowance,
                   const Progress& progress);

class Zip {
 public:
  Zip(std::string bytes, std::string name);
  Zip(const Zip&) = delete;
  Zip& operator=(const Zip&) = delete;
  ~Zip();

  std::size_t size() const { return bytes_.size(); }

  /// Their paths in UTF-8, with forward slashes. Those of folders end with one.
  const std::vector<std::string>& members() const { return members_; }

  /// At most the first `most` bytes.
  std::string read(std::size_t member, Allowance& allowance, const Progress& progress,
                   std::size_t most = std::string::npos);

 private:
  std::string bytes_;
  std::string name_;
  zip* archive_ = nullptr;
  std::vector<std::string> members_;
};

}  // namespace maquette::exchange
