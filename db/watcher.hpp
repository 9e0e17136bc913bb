// Notices the edits that other programs make to a project.
#pragma once

#include "db/database.hpp"

#include <atomic>
#include <condition_variable>
#include <functional>
#include <thread>

namespace maquette::db {

/// Polls the project a few times a second, from a thread and a connection of its own.
class Watcher {
 public:
  /// `wake` is called from that thread after each change of the edition. Throws `Error`.
  Watcher(const std::filesystem::path& file, std::int64_t edition, std::function<void()> wake);

  bool has_news() const { return has_news_; }

  /// Makes it look at once. Safe to call from any thread.
  void hurry();

  /// Returns the latest edition. There is no news then until the next change.
  std::int64_t take_news() {
    has_news_ = false;
    return edition_;
  }

 private:
  void watch(const std::stop_token& stop);

  Database database_;
  std::function<void()> wake_;
  std::atomic<std::int64_t> edition_;
  std::atomic<bool> has_news_ = false;
  std::mutex mutex_;
  std::condition_variable_any alarm_;
  bool is_hurried_ = false;
  std::jthread thread_;  // Last, so that it ends before all that it uses.
};

}  // namespace maquette::db
