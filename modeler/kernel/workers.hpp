// Runs jobs in child processes, because the kernel can crash or hang on a bad shape.
//
// A worker is started with `worker_flag` and kept warm between jobs. It ends by itself when the
// program does, however the program ends.
#pragma once

#include "modeler/base/progress.hpp"
#include "modeler/platform/child_process.hpp"

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace maquette::kernel {

inline constexpr std::string_view worker_flag = "--kernel-worker";
inline constexpr std::string_view worker_file = "maquette-kernel";

/// No worker can be started. It is no `Error`, so that code which survives a bad shape lets it
/// pass.
class NoKernel : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Seconds = std::chrono::duration<double>;

/// Work that a worker can do: bytes in, bytes out. What it throws reaches the caller as an `Error`.
/// Callers use only the name, since a mention of the job itself would link the kernel into their
/// program.
struct Job {
  std::string_view name;
  std::string (*run)(std::string_view request);
};

/// The whole life of a worker. Call it first in `main` if the only argument is `worker_flag`.
int serve(std::span<const Job> jobs);

/// How long a job may take on an input of this size, unless MAQUETTE_TIME_LIMIT says otherwise.
Seconds time_limit_for(std::size_t bytes);

/// The worker that this executable carries within it, or else this executable itself.
std::filesystem::path kernel_program();

/// Thread-safe. Starts a process for each job that runs at the same time as others.
class Workers {
 public:
  /// By default the workers are this same executable, whose `main` must then call `serve`.
  explicit Workers(std::filesystem::path program = platform::own_program());
  ~Workers();

  /// Throws `Error` if the job fails, crashes, or runs out of time or memory, `Cancelled` on
  /// request, and `NoKernel`.
  std::string run(std::string_view job, std::string_view request, Seconds limit,
                  const Progress& progress);

 private:
  std::filesystem::path program_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<platform::ChildProcess>> idle_;
};

}  // namespace maquette::kernel
