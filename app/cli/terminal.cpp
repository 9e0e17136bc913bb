#include "app/cli/terminal.hpp"

#include "app/commands/command.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/signals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iostream>
#include <utility>

namespace maquette::cli {
namespace {

using namespace std::chrono_literals;

constexpr int bar_width = 24;

}  // namespace

Terminal::Terminal() {
  platform::cancel_on_interrupt(
      progress_, "maquette: Cancelled by force. `maquette log` shows whether an edit was kept.\n",
      static_cast<int>(commands::ExitStatus::could_not_run));
  if (platform::is_error_stream_a_terminal()) {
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
  return {{workers, progress_, notice}, out};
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
  platform::restore_interrupts();
  painter_ = {};
}

}  // namespace maquette::cli
