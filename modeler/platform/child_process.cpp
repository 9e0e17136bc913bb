#include "modeler/platform/child_process.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/error.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <fstream>
#include <thread>
#include <utility>

namespace maquette::platform {
namespace {

// The number that the socket has in the child.
constexpr int socket_to_parent = 3;

// The status with which the loader ends a program that it cannot load.
constexpr int loader_failed = 127;

constexpr int silence_in_milliseconds = 50;

}  // namespace

MemoryFile::MemoryFile(std::string_view content, Use use) {
  // These are MFD_EXEC and MFD_NOEXEC_SEAL, which Linux before 6.3 does not know.
  int file = memfd_create("maquette", MFD_CLOEXEC | (use == Use::program ? 0x10 : 0x8));
  if (file < 0 && errno == EINVAL) {
    file = memfd_create("maquette", MFD_CLOEXEC);
  }
  for (ssize_t written = 1; file >= 0 && written > 0 && !content.empty();) {
    written = write(file, content.data(), content.size());
    content.remove_prefix(std::max<ssize_t>(written, 0));
  }

  // The descriptor must not collide with those that a child is given.
  descriptor_ = content.empty() ? fcntl(file, F_DUPFD_CLOEXEC, socket_to_parent + 1) : -1;
  const int failure = errno;
  close(file);
  if (descriptor_ < 0) {
    throw Error("{}", std::strerror(failure));
  }
}

MemoryFile::~MemoryFile() {
  close(descriptor_);
}

std::filesystem::path MemoryFile::path() const {
  return fmt::format("/proc/self/fd/{}", descriptor_);
}

bool Channel::send(std::string_view message) const {
  return send_all(to_bytes(std::uint64_t{message.size()})) && send_all(message);
}

std::optional<std::string> Channel::receive() const {
  const std::optional<std::string> length = receive_all(sizeof(std::uint64_t));
  return length ? receive_all(from_bytes<std::uint64_t>(*length)) : std::nullopt;
}

// Takes the result of a transfer, and waits if the socket was not ready for it.
bool Channel::goes_on(std::ptrdiff_t moved, short events) const {
  if (moved >= 0 || (errno != EAGAIN && errno != EINTR)) {
    return moved > 0;
  }
  pollfd watched{socket_, events, 0};
  const bool is_silent = poll(&watched, 1, waiting_ ? silence_in_milliseconds : -1) == 0;
  if (waiting_) {
    waiting_(is_silent);
  }
  return true;
}

bool Channel::send_all(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t moved = ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (!goes_on(moved, POLLOUT)) {
      return false;
    }
    bytes.remove_prefix(std::max<ssize_t>(moved, 0));
  }
  return true;
}

std::optional<std::string> Channel::receive_all(std::size_t size) const {
  std::string bytes(size, '\0');
  for (std::size_t have = 0; have < size;) {
    const ssize_t moved = ::recv(socket_, bytes.data() + have, size - have, MSG_DONTWAIT);
    if (!goes_on(moved, POLLIN)) {
      return std::nullopt;
    }
    have += std::max<ssize_t>(moved, 0);
  }
  return bytes;
}

ChildProcess::ChildProcess(const std::filesystem::path& program, std::string name,
                           std::string argument) {
  std::array<int, 2> sockets{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) != 0) {
    throw Error("{}", std::strerror(errno));
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, sockets[1], socket_to_parent);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
  }

  const std::array<char*, 3> arguments{name.data(), argument.data(), nullptr};
  const int failure =
      posix_spawn(&id_, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(sockets[1]);
  socket_ = sockets[0];
  if (failure != 0) {
    close(socket_);
    throw Error("{}", std::strerror(failure));
  }
}

ChildProcess::~ChildProcess() {
  end();
  close(socket_);
}

bool ChildProcess::has_died() const {
  pollfd watched{socket_, POLLRDHUP, 0};
  return poll(&watched, 1, 0) > 0;
}

double ChildProcess::megabytes() const {
  double mapped = 0;
  double resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", id_)) >> mapped >> resident;
  return 1e-6 * resident * getpagesize();
}

ChildProcess::Ending ChildProcess::end() {
  int status = 0;
  if (id_ > 0) {
    kill(id_, SIGKILL);
    waitpid(std::exchange(id_, 0), &status, 0);
  }
  return WIFSIGNALED(status) ? Ending{WTERMSIG(status) == SIGKILL, strsignal(WTERMSIG(status))}
                             : Ending{.lacked_a_library = WEXITSTATUS(status) == loader_failed};
}

void notify_desktop(std::string title, std::string text) {
  std::string name = "notify-send";
  const std::array<char*, 4> arguments{name.data(), title.data(), text.data(), nullptr};
  pid_t ignored = 0;
  posix_spawnp(&ignored, name.c_str(), nullptr, nullptr, arguments.data(), environ);
}

std::filesystem::path own_program() {
  return "/proc/self/exe";
}

void name_this_process(const char* name) {
  prctl(PR_SET_NAME, name);
}

Channel connect_to_parent() {
  // Ctrl-C reaches the whole process group, and the parent decides what it means.
  std::signal(SIGINT, SIG_IGN);
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  std::thread([] {
    pollfd watched{socket_to_parent, POLLRDHUP, 0};
    while (poll(&watched, 1, -1) < 0) {
    }
    _exit(0);
  }).detach();
  return Channel(socket_to_parent);
}

}  // namespace maquette::platform
