#include "db/watcher.hpp"

#include "db/history.hpp"

#include <condition_variable>
#include <utility>

namespace maquette::db {
namespace {

constexpr std::chrono::milliseconds interval{200};

}  // namespace

Watcher::Watcher(const std::filesystem::path& file, std::int64_t edition,
                 std::function<void()> wake)
    : database_(file, file.string()), wake_(std::move(wake)), edition_(edition) {
  thread_ = std::jthread([this](const std::stop_token& stop) { watch(stop); });
}

void Watcher::hurry() {
  const std::lock_guard lock(mutex_);
  is_hurried_ = true;
  alarm_.notify_one();
}

void Watcher::watch(const std::stop_token& stop) {
  // With a cancelled progress the thread never waits for a lock, and so never holds up the end of
  // the program.
  Progress impatient;
  impatient.cancel();
  const WatchedWaits waits(impatient);

  while (!stop.stop_requested()) {
    std::unique_lock lock(mutex_);
    alarm_.wait_for(lock, stop, interval, [&] { return is_hurried_; });
    is_hurried_ = false;
    lock.unlock();
    try {
      if (const std::int64_t now = edition_of(database_); edition_.exchange(now) != now) {
        has_news_ = true;
        wake_();
      }
    } catch (const std::runtime_error&) {
      continue;  // The file is locked for the moment.
    }
  }
}

}  // namespace maquette::db
