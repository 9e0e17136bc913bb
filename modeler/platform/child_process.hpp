// A child process that exchanges messages with its parent, and files that exist only in memory.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace maquette::platform {

/// A file with no name on any disk. Other code, and a child process, can open or run it by `path`.
class MemoryFile {
 public:
  enum class Use : std::uint8_t { data, program };

  /// Throws an `Error` with the system's reason.
  MemoryFile(std::string_view content, Use use);
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile();

  std::filesystem::path path() const;

 private:
  int descriptor_;
};

/// One end of the connection between a parent and its child. A message is a length and that many
/// bytes. `send` returns false, and `receive` nothing, once the other process has gone.
class Channel {
 public:
  /// Called about every 50 ms while the other side is not ready. `is_silent` says whether a whole
  /// 50 ms has passed without data. The function may throw.
  using Waiting = std::function<void(bool is_silent)>;

  /// Without `waiting`, the channel blocks until the other side is ready.
  explicit Channel(int socket, Waiting waiting = {})
      : socket_(socket), waiting_(std::move(waiting)) {}

  bool send(std::string_view message) const;
  std::optional<std::string> receive() const;

 private:
  bool goes_on(std::ptrdiff_t moved, short events) const;
  bool send_all(std::string_view bytes) const;
  std::optional<std::string> receive_all(std::size_t size) const;

  int socket_;
  Waiting waiting_;
};

/// A child process with no standard streams. The destructor kills it.
class ChildProcess {
 public:
  /// Throws an `Error` with the system's reason.
  ChildProcess(const std::filesystem::path& program, std::string name, std::string argument);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  Channel channel(Channel::Waiting waiting) const { return Channel(socket_, std::move(waiting)); }
  bool has_died() const;
  double megabytes() const;

  struct Ending {
    bool was_killed = false;  ///< By SIGKILL, which the system sends when memory runs out.
    std::string signal;       ///< The name of the signal that ended it, if one did.
    bool lacked_a_library = false;
  };

  /// Kills the process if it still runs.
  Ending end();

 private:
  int id_ = 0;
  int socket_ = -1;
};

/// Shows a notification on the user's desktop, if `notify-send` is installed. It does not wait.
void notify_desktop(std::string title, std::string text);

/// The file of the program that is running.
std::filesystem::path own_program();

/// Sets the name that `ps` and `top` show.
void name_this_process(const char* name);

/// Call it first in a `ChildProcess`, to get the channel to the parent. From then on the process
/// ends when the parent does, ignores Ctrl-C, and is the first that the system ends for lack of
/// memory.
Channel connect_to_parent();

}  // namespace maquette::platform
