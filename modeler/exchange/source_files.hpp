// The files that an import reads: on disk, or in an archive that then counts as a folder.
#pragma once

#include "modeler/exchange/archive.hpp"

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <span>

namespace maquette::exchange {

/// The last step of a path with either kind of slash.
std::string_view file_name_in(std::string_view reference);

/// With forward slashes, and no `.` or needless `..` in it.
std::filesystem::path tidy_path(std::string reference);

/// In lower case, with its dot: `.stp` for `Pump.STP.gz`, and `.prt` for Creo's `pump.prt.12`.
std::string ending_of(const std::filesystem::path& file);

/// The file's name without that, in UTF-8.
std::string stem_of(const std::filesystem::path& file);

/// Letter case does not matter in what it looks for. It throws `Error` and `Cancelled`.
class SourceFiles {
 public:
  /// With `outside`, a reference may lead out of the folder of the file that holds it.
  explicit SourceFiles(const Progress& progress, bool outside = false)
      : progress_(progress), outside_(outside) {}

  /// Unpacked, if it is gzip.
  std::string read(const std::filesystem::path& file);

  /// The first bytes as they are, to tell the format by.
  std::string read_start(const std::filesystem::path& file);

  /// Returns the paths of its files, which begin with its own.
  std::vector<std::filesystem::path> open_archive(const std::filesystem::path& file,
                                                  std::string&& bytes);

  /// The file at exactly this place below the folder. Only within an archive may a step go up.
  std::optional<std::filesystem::path> find_below(const std::filesystem::path& folder,
                                                  const std::filesystem::path& steps);

  /// The file that a reference names as it stands, if it is absolute or goes up, and is on this
  /// machine. One that is outside the folder is refused without `outside`.
  std::optional<std::filesystem::path> find_as_written(const std::filesystem::path& folder,
                                                       const std::filesystem::path& reference);

  /// For a name that may have been written on another machine. Tries the whole reference under each
  /// folder, then with fewer and fewer of its leading folders. The first folder is the writer's
  /// own.
  std::optional<std::filesystem::path> find_linked(std::string_view reference,
                                                   std::span<const std::filesystem::path> folders);

  /// Whether one of those has found it.
  bool is_linked(const std::filesystem::path& file) const { return linked_.contains(file); }

 private:
  /// Names by their lower case.
  using Listing = std::map<std::u32string, std::set<std::string>>;

  struct Member {
    Zip* archive;
    std::size_t index;
  };

  std::optional<std::filesystem::path> entry_named(const std::filesystem::path& folder,
                                                   const std::string& name);

  void require_inside(const std::filesystem::path& file, const std::filesystem::path& folder,
                      const std::filesystem::path& reference) const;

  const Progress& progress_;
  bool outside_;
  Allowance allowance_;
  std::map<std::filesystem::path, Zip> archives_;
  std::map<std::filesystem::path, Member> members_;
  std::map<std::filesystem::path, Listing> packed_folders_;
  std::map<std::filesystem::path, Listing> disk_folders_;  ///< Those that had to be searched.
  std::set<std::filesystem::path> linked_;
};

}  // namespace maquette::exchange
