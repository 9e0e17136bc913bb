#include "modeler/kernel/workers.hpp"

#include "modeler/base/error.hpp"
#include "modeler/kernel/occt_versions.hpp"
#include "modeler/platform/environment.hpp"
#include "modeler/platform/files.hpp"

#include <Standard_OutOfMemory.hxx>

#include <algorithm>

// The embedded worker. Only the main program defines these symbols.
extern "C" [[gnu::weak]] const char maquette_kernel_image;
extern "C" [[gnu::weak]] const char maquette_kernel_image_end;

namespace maquette::kernel {
namespace {

constexpr std::string_view embedded_program = "embedded";
constexpr std::string_view out_of_memory = "the geometry kernel ran out of memory";
constexpr char succeeded = 'y';
constexpr char failed = 'n';
constexpr char exhausted = 'm';  ///< Out of memory: the worker is not kept.

NoKernel no_kernel(std::string_view cause) {
  return NoKernel(fmt::format("The geometry kernel could not be started: {}", cause));
}

std::unique_ptr<platform::ChildProcess> spawn(const std::filesystem::path& file) {
  return std::make_unique<platform::ChildProcess>(file, "maquette", std::string(worker_flag));
}

// The installed file comes first, since some machines run nothing from memory, and since the
// portable archive's kernel finds its libraries beside it. It must be of this very version.
std::unique_ptr<platform::ChildProcess> start_embedded_worker() {
  const std::string_view image(&maquette_kernel_image, &maquette_kernel_image_end);
  const std::filesystem::path file = platform::shipped_file(worker_file);
  std::string trouble =
      fmt::format("there is no {} of this version beside the program", worker_file);
  try {
    if (!file.empty() && read_file(file) == image) {
      return spawn(file);
    }
  } catch (const Error& error) {
    trouble = fmt::format("{} could not be run ({})", file.string(), error.what());
  }
  try {
    static const platform::MemoryFile memory(image, platform::MemoryFile::Use::program);
    return spawn(memory.path());
  } catch (const Error& error) {
    throw no_kernel(fmt::format(
        "this machine would not run it from memory ({}), and {}. Install Maquette from a package.",
        error.what(), trouble));
  }
}

std::unique_ptr<platform::ChildProcess> start_worker(const std::filesystem::path& program) try {
  return program == embedded_program ? start_embedded_worker() : spawn(program);
} catch (const Error& error) {
  throw no_kernel(fmt::format("{}: {}.", program.string(), error.what()));
}

// In megabytes.
double memory_limit() {
  return platform::setting_named("MAQUETTE_MEMORY_LIMIT")
      .value_or(0.75 * platform::installed_megabytes());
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
    return fmt::format("the geometry kernel failed ({} {}){}", type_name_of(failure),
                       failure.GetMessageString(), failed);
  } catch (const std::bad_alloc&) {
    return std::string(out_of_memory) + exhausted;
  } catch (const std::exception& failure) {
    return std::string(failure.what()) + failed;
  }
}

}  // namespace

std::filesystem::path kernel_program() {
  return &maquette_kernel_image != nullptr ? embedded_program : platform::own_program();
}

Workers::Workers(std::filesystem::path program) : program_(std::move(program)) {}
Workers::~Workers() = default;

std::string Workers::run(std::string_view job, std::string_view request, Seconds limit,
                         const Progress& progress) {
  std::unique_ptr<platform::ChildProcess> process;
  {
    const std::scoped_lock lock(mutex_);
    std::erase_if(idle_, [](const auto& idle) { return idle->has_died(); });
    if (!idle_.empty()) {
      process = std::move(idle_.back());
      idle_.pop_back();
    }
  }
  if (!process) {
    process = start_worker(program_);
  }

  const auto start = std::chrono::steady_clock::now();
  const platform::Channel channel = process->channel([&](bool is_silent) {
    progress.throw_if_cancelled();
    if (std::chrono::steady_clock::now() - start > limit) {
      throw Error("the geometry kernel gave no answer in {:.3g} s (MAQUETTE_TIME_LIMIT sets that)",
                  limit.count());
    }
    if (is_silent && process->megabytes() > memory_limit()) {
      throw Error("{}: it took more than {:.0f} MB (MAQUETTE_MEMORY_LIMIT sets that)",
                  out_of_memory, memory_limit());
    }
  });

  std::optional<std::string> reply;
  if (channel.send(job) && channel.send(request)) {
    reply = channel.receive();
  }
  if (!reply || reply->empty()) {
    const platform::ChildProcess::Ending ending = process->end();
    if (ending.lacked_a_library) {
      throw no_kernel("a library of OpenCASCADE is missing. Install Maquette again.");
    }
    throw ending.was_killed ? Error("the geometry kernel was killed, perhaps for lack of memory")
                            : Error("the geometry kernel crashed ({})",
                                    ending.signal.empty() ? "it ended by itself" : ending.signal);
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
  const platform::Channel channel = platform::connect_to_parent();
  while (true) {
    const std::optional<std::string> name = channel.receive();
    const std::optional<std::string> request = channel.receive();
    if (!name || !request || !channel.send(answer(jobs, *name, *request))) {
      return 0;
    }
  }
}

Seconds time_limit_for(std::size_t bytes) {
  return Seconds(platform::setting_named("MAQUETTE_TIME_LIMIT")
                     .value_or(60 + 30e-6 * static_cast<double>(bytes)));
}

}  // namespace maquette::kernel
