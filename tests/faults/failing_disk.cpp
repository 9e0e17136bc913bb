// Preloaded into a program, it counts each call that changes a file under DISK_FOLDER.
//
// With DISK_FULL_AT=N, that call and all later ones that need room fail. With DISK_KILL_AT=N, that
// call writes half of its bytes, and then the program is killed.
//
// With NO_PROGRAMS_IN_MEMORY=1, the system acts as it does with `vm.memfd_noexec = 2`.
#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace {

long number_of(const char* setting) {
  const char* text = std::getenv(setting);
  return text != nullptr ? std::strtol(text, nullptr, 10) : 0;
}

bool is_watched(int file) {
  const char* folder = std::getenv("DISK_FOLDER");
  std::array<char, 64> link{};
  std::array<char, 4096> path{};
  std::snprintf(link.data(), link.size(), "/proc/self/fd/%d", file);
  return folder != nullptr && readlink(link.data(), path.data(), path.size() - 1) > 0 &&
         std::string_view(path.data()).starts_with(folder);
}

// `call(share)` makes the real call, with its bytes divided by `share`.
ssize_t pass_on(int file, bool needs_room, const auto& call) {
  static std::atomic<long> calls = 0;
  if (!is_watched(file)) {
    return call(1);
  }
  const long number = ++calls;
  if (number == number_of("DISK_KILL_AT")) {
    call(2);
    kill(getpid(), SIGKILL);
  }
  if (const long full = number_of("DISK_FULL_AT"); needs_room && full > 0 && number >= full) {
    errno = ENOSPC;
    return -1;
  }
  return call(1);
}

template <typename Function>
Function* real(Function* /*own*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
ssize_t write(int file, const void* bytes, size_t size) {
  return pass_on(file, true,
                 [&](int share) { return real(write, "write")(file, bytes, size / share); });
}

ssize_t pwrite64(int file, const void* bytes, size_t size, off64_t at) {
  return pass_on(file, true, [&](int share) {
    return real(pwrite64, "pwrite64")(file, bytes, size / share, at);
  });
}

ssize_t writev(int file, const iovec* pieces, int count) {
  return pass_on(file, true,
                 [&](int share) { return real(writev, "writev")(file, pieces, count / share); });
}

int memfd_create(const char* name, unsigned flags) noexcept {
  constexpr unsigned executable = 0x10;
  if (number_of("NO_PROGRAMS_IN_MEMORY") != 0 && (flags & executable) != 0) {
    errno = EACCES;
    return -1;
  }
  return real(memfd_create, "memfd_create")(name, flags);
}

int fsync(int file) {
  return static_cast<int>(pass_on(file, false, [&](int) { return real(fsync, "fsync")(file); }));
}

int fdatasync(int file) {
  return static_cast<int>(
      pass_on(file, false, [&](int) { return real(fdatasync, "fdatasync")(file); }));
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
