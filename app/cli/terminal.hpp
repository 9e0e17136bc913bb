// Progress, notices and Ctrl-C while a command runs.
#pragma once

#include "app/commands/context.hpp"
#include "db/database.hpp"

#include <condition_variable>
#include <thread>

namespace maquette::cli {

/// Shows a progress line on standard error after half a second, if that is a terminal. While this
/// object lives, Ctrl-C or SIGTERM cancels the work, which has to end within a second. Have one at
/// a time.
class Terminal {
 public:
  Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  commands::Context context(kernel::Workers& workers);

 private:
  void show_progress(const std::stop_token& stop);
  void clear_line();
  void stop_showing();

  Progress progress_;
  db::WatchedWaits waits_{progress_};
  std::mutex mutex_;
  bool line_is_shown_ = false;
  std::jthread painter_;
};

}  // namespace maquette::cli
