#include "modeler/kernel/workers.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/units.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#include <Standard_Failure.hxx>
#include <Standard_OutOfMemory.hxx>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <fstream>
#include <optional>
#include <thread>
#include <utility>

// Only the program has these.
extern "C" [[gnu::weak]] const char maquette_kernel_image;
extern "C" [[gnu::weak]] const char maquette_kernel_image_end;

namespace maquette::kernel {
namespace {

constexpr std::string_view carried = "maquette-kernel";
constexpr std::string_view out_of_memory = "the geometry kernel ran out of memory";
constexpr int worker_socket = 3;
constexpr char succeeded = 'y';
constexpr char failed = 'n';
constexpr char exhausted = 'm';  ///< Of memory, and so not to be kept.

// Messages are a length and that many bytes. `wait(events)` is called whenever the socket is not
// ready, and may throw. The functions return false or nothing once the other side has gone.
class Channel {
 public:
  Channel(int socket, std::function<void(short)> wait) : socket_(socket), wait_(std::move(wait)) {}

  bool send(std::string_view message) const {
    return send_all(to_bytes(std::uint64_t{message.size()})) && send_all(message);
  }

  std::optional<std::string> receive() const {
    const std::optional<std::string> length = receive_all(sizeof(std::uint64_t));
    return length ? receive_all(from_bytes<std::uint64_t>(*length)) : std::nullopt;
  }

 private:
  bool goes_on(ssize_t moved, short events) const {
    if (moved < 0 && (errno == EAGAIN || errno == EINTR)) {
      wait_(events);
      return true;
    }
    return moved > 0;
  }

  bool send_all(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t moved =
          ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
      if (!goes_on(moved, POLLOUT)) {
        return false;
      }
      bytes.remove_prefix(std::max<ssize_t>(moved, 0));
    }
    return true;
  }

  std::optional<std::string> receive_all(std::size_t size) const {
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

  int socket_;
  std::function<void(short)> wait_;
};

// False if the time ran out.
bool wait_for(int socket, short events, int milliseconds) {
  pollfd watched{socket, events, 0};
  return poll(&watched, 1, milliseconds) != 0;
}

// As a file with no name, whose number is clear of those that a worker is given.
int unpack_image() {
  constexpr unsigned executable = 0x10;  // MFD_EXEC, which Linux before 6.3 does not know.
  int file = memfd_create("kernel", MFD_CLOEXEC | executable);
  file = file < 0 && errno == EINVAL ? memfd_create("kernel", MFD_CLOEXEC) : file;

  std::string_view rest(&maquette_kernel_image, &maquette_kernel_image_end);
  for (ssize_t written = 1; file >= 0 && written > 0 && !rest.empty();) {
    written = write(file, rest.data(), rest.size());
    rest.remove_prefix(std::max<ssize_t>(written, 0));
  }
  const int kept = rest.empty() ? fcntl(file, F_DUPFD_CLOEXEC, worker_socket + 1) : -1;
  const int failure = errno;
  close(file);
  if (kept < 0) {
    throw Error("the geometry kernel could not be unpacked: {}", std::strerror(failure));
  }
  return kept;
}

std::filesystem::path file_of(const std::filesystem::path& program) {
  if (program != carried) {
    return program;
  }
  static const int image = unpack_image();
  return fmt::format("/proc/self/fd/{}", image);
}

// In megabytes.
double memory_limit() {
  const double installed = 1e-6 * static_cast<double>(sysconf(_SC_PHYS_PAGES) * getpagesize());
  return setting_named("MAQUETTE_MEMORY_LIMIT").value_or(0.75 * installed);
}

std::string answer(std::span<const Job> jobs, std::string_view name, std::string_view request) {
  try {
    const auto job = std::ranges::find(jobs, name, &Job::name);
    if (job == jobs.end()) {
      throw Error("this program's workers have no job '{}'", name);
    }
    return job->run(request) + succeeded;
  } catch (const Standard_OutOfMemory&) {
    return std::string(out_of_memory) + exhausted;
  } catch (const Standard_Failure& failure) {
    return fmt::format("the geometry kernel failed ({} {}){}", failure.DynamicType()->Name(),
                       failure.GetMessageString(), failed);
  } catch (const std::bad_alloc&) {
    return std::string(out_of_memory) + exhausted;
  } catch (const std::exception& failure) {
    return std::string(failure.what()) + failed;
  }
}

}  // namespace

class Workers::Process {
 public:
  explicit Process(const std::filesystem::path& program) {
    std::array<int, 2> sockets{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) != 0) {
      throw Error("a worker process could not be started: {}", std::strerror(errno));
    }

    // The kernel prints as it pleases, which must not reach the program's own output.
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, sockets[1], worker_socket);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
      posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
    }

    std::string name = "maquette";
    std::string flag(worker_flag);
    const std::array<char*, 3> arguments{name.data(), flag.data(), nullptr};
    const int failure =
        posix_spawn(&id_, program.c_str(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(sockets[1]);
    socket_ = sockets[0];
    if (failure != 0) {
      close(socket_);
      throw Error("the geometry kernel, {}, could not be started: {}", program.string(),
                  std::strerror(failure));
    }
  }

  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  ~Process() {
    end();
    close(socket_);
  }

  int socket() const { return socket_; }

  bool has_died() const {
    pollfd watched{socket_, POLLRDHUP, 0};
    return poll(&watched, 1, 0) > 0;
  }

  double megabytes() const {
    double mapped = 0;
    double resident = 0;
    std::ifstream(fmt::format("/proc/{}/statm", id_)) >> mapped >> resident;
    return 1e-6 * resident * getpagesize();
  }

  // Returns the signal that ended it, or 0.
  int end() {
    int status = 0;
    if (id_ > 0) {
      kill(id_, SIGKILL);
      waitpid(std::exchange(id_, 0), &status, 0);
    }
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  }

 private:
  pid_t id_ = 0;
  int socket_ = -1;
};

std::filesystem::path kernel_program() {
  return &maquette_kernel_image != nullptr ? carried : "/proc/self/exe";
}

Workers::Workers(std::filesystem::path program) : program_(std::move(program)) {}
Workers::~Workers() = default;

std::string Workers::run(std::string_view job, std::string_view request, Seconds limit,
                         const Progress& progress) {
  std::unique_ptr<Process> process;
  {
    const std::scoped_lock lock(mutex_);
    std::erase_if(idle_, [](const auto& idle) { return idle->has_died(); });
    if (!idle_.empty()) {
      process = std::move(idle_.back());
      idle_.pop_back();
    }
  }
  if (!process) {
    process = std::make_unique<Process>(file_of(program_));
  }

  const auto start = std::chrono::steady_clock::now();
  const Channel channel(process->socket(), [&](short events) {
    progress.throw_if_cancelled();
    if (std::chrono::steady_clock::now() - start > limit) {
      throw Error("the geometry kernel gave no answer in {:.3g} s (MAQUETTE_TIME_LIMIT sets that)",
                  limit.count());
    }
    if (!wait_for(process->socket(), events, 50) && process->megabytes() > memory_limit()) {
      throw Error("{}: it took more than {:.0f} MB (MAQUETTE_MEMORY_LIMIT sets that)",
                  out_of_memory, memory_limit());
    }
  });

  std::optional<std::string> reply;
  if (channel.send(job) && channel.send(request)) {
    reply = channel.receive();
  }
  if (!reply || reply->empty()) {
    const int signal = process->end();
    throw signal == SIGKILL ? Error("the geometry kernel was killed, perhaps for lack of memory")
                            : Error("the geometry kernel crashed ({})",
                                    signal != 0 ? strsignal(signal) : "it ended by itself");
  }

  const char outcome = reply->back();
  reply->pop_back();
  if (outcome != exhausted) {
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(process));
  }
  if (outcome != succeeded) {
    throw Error("{}", *reply);
  }
  return std::move(*reply);
}

int serve(std::span<const Job> jobs) {
  // Ctrl-C reaches the whole process group; the program decides what it means.
  std::signal(SIGINT, SIG_IGN);
  // When the machine runs out of memory, Linux is to end this process and not the program.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  std::thread([] {
    pollfd watched{worker_socket, POLLRDHUP, 0};
    while (poll(&watched, 1, -1) < 0) {
    }
    _exit(0);
  }).detach();

  const Channel channel(worker_socket, [](short events) { wait_for(worker_socket, events, -1); });
  while (true) {
    const std::optional<std::string> name = channel.receive();
    const std::optional<std::string> request = channel.receive();
    if (!name || !request || !channel.send(answer(jobs, *name, *request))) {
      return 0;
    }
  }
}

Seconds time_limit_for(std::size_t bytes) {
  return Seconds(
      setting_named("MAQUETTE_TIME_LIMIT").value_or(60 + 30e-6 * static_cast<double>(bytes)));
}

}  // namespace maquette::kernel
