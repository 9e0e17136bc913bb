// Other programs, and a folder for their files.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

namespace maquette::support {

/// Is removed, with all in it, at the end of its life.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  const std::filesystem::path& path() const { return path_; }
  std::string operator/(const std::string& name) const { return path_ / name; }

  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

using Words = std::vector<std::string>;

struct Outcome {
  int status = 0;  ///< Negative for a signal.
  std::string out;
  std::string err;
  double seconds = 0;
};

/// Is ended, if it still runs, at the end of its life.
class Process {
 public:
  /// Each of `settings` is `NAME=VALUE`, for its environment.
  explicit Process(Words words, const Words& settings = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  std::string out_so_far() const;
  Outcome wait();

 private:
  Folder streams_;
  pid_t id_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A file of the checkout, by its path from the top.
std::filesystem::path source_file(const std::string& name);

/// The path of the built `maquette`.
std::string program();

/// The words that start it with the permissions of files in force, even for root.
Words as_a_user(Words arguments);

Outcome run_maquette(Words arguments, const Words& settings = {});

}  // namespace maquette::support
