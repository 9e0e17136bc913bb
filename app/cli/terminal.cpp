#include "app/cli/terminal.hpp"

#include "app/commands/command.hpp"
#include "modeler/base/text.hpp"

#include <fmt/core.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <iostream>
#include <utility>

namespace maquette::cli {
namespace {

using namespace std::chrono_literals;

constexpr int bar_width = 24;

// A signal handler can reach nothing else.
std::atomic<Progress*> interrupted_work = nullptr;

// Most work stops far sooner. Whatever does not is safe to end, as after a crash.
constexpr suseconds_t grace_in_microseconds = 700'000;

void give_up(int /*signal*/) {
  constexpr std::string_view words =
      "maquette: Cancelled by force. `maquette log` shows whether an edit was kept.\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, words.data(), words.size());
  _exit(static_cast<int>(commands::ExitStatus::could_not_run));
}

void on_interrupt(int signal) {
  std::signal(signal, SIG_DFL);
  if (Progress* progress = interrupted_work) {
    progress->cancel();
  }
  const itimerval grace{.it_value = {0, grace_in_microseconds}};
  std::signal(SIGALRM, give_up);
  setitimer(ITIMER_REAL, &grace, nullptr);
}

}  // namespace

Terminal::Terminal() {
  interrupted_work = &progress_;
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
  if (isatty(STDERR_FILENO) != 0) {
    painter_ = std::jthread([this](const std::stop_token& stop) { show_progress(stop); });
  }
}

Terminal::~Terminal() {
  stop_showing();
}

commands::Context Terminal::context(kernel::Workers& workers) {
  const auto notice = [this](const std::string& text) {
    const std::scoped_lock lock(mutex_);
    clear_line();
    std::cerr << "Note: " << on_one_line(text) << '\n';
  };
  const auto out = [this]() -> std::ostream& {
    stop_showing();
    return std::cout;
  };
  return {workers, progress_, notice, out};
}

void Terminal::show_progress(const std::stop_token& stop) {
  std::condition_variable_any alarm;
  std::unique_lock lock(mutex_);
  for (auto pause = 500ms;
       !alarm.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); }); pause = 100ms) {
    const auto [stage, fraction] = progress_.state();
    std::string line = on_one_line(stage) + " ...";
    if (fraction) {
      const std::string bar(static_cast<std::size_t>(*fraction * bar_width), '#');
      line =
          fmt::format("{} [{:<{}}] {:.0f}%", on_one_line(stage), bar, bar_width, 100 * *fraction);
    }
    std::cerr << '\r' << line << "\033[K" << std::flush;
    line_is_shown_ = true;
  }
  clear_line();
}

void Terminal::clear_line() {
  if (std::exchange(line_is_shown_, false)) {
    std::cerr << "\r\033[K" << std::flush;
  }
}

void Terminal::stop_showing() {
  std::signal(SIGINT, SIG_DFL);
  std::signal(SIGTERM, SIG_DFL);
  interrupted_work = nullptr;
  painter_ = {};
}

}  // namespace maquette::cli
