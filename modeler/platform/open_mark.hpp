// Tells whether a database is open elsewhere, even if whoever has it open holds no lock of
// SQLite's.
#pragma once

#include <cstdint>
#include <filesystem>
#include <utility>

namespace maquette::platform {

/// While it lives, other programs can see that this one has the file open, on other machines too.
///
/// Closing a file drops all the locks that the process has on it. So all marks on one file share a
/// descriptor, and each connection to a database must end before its mark does.
class OpenMark {
 public:
  /// A file that cannot be read gets no mark.
  explicit OpenMark(const std::filesystem::path& file);
  OpenMark(const OpenMark&) = delete;
  OpenMark& operator=(const OpenMark&) = delete;
  ~OpenMark();

  /// Whether the file has another mark, or a program of this user on this machine has it open.
  bool has_company() const;

 private:
  std::pair<std::uint64_t, std::uint64_t> identity_;  ///< The device and the inode.
};

}  // namespace maquette::platform
