// Keeps an open project in step with its team, from a thread and connections of its own.
#pragma once

#include "app/project/team/sync.hpp"

#include <thread>

namespace maquette::project {

/// All members are safe to call from any thread.
class Live {
 public:
  struct State {
    bool is_connected = false;
    std::string trouble = {};  ///< Why it is not connected, and what to do. It keeps trying.
    std::size_t unsent = 0;
    std::vector<db::Person> others = {};

    bool operator==(const State&) const = default;
  };

  /// `wake` is called from that thread whenever the project or the state has changed.
  Live(std::filesystem::path file, std::function<void()> wake);
  Live(const Live&) = delete;
  Live& operator=(const Live&) = delete;
  ~Live() { progress_.cancel(); }

  State state() const;
  std::vector<std::string> take_notices();

  /// Says that there may be something to send, or that it is worth trying the server again.
  void poke() { is_poked_ = true; }

  /// What the others are told of this user.
  void appear_as(db::Person own);

 private:
  void run();
  void stay_connected(Document& document, const Services& services);
  void change_state(const std::function<void(State&)>& change);

  std::filesystem::path file_;
  std::function<void()> wake_;
  Progress progress_;
  std::atomic<bool> is_poked_ = false;
  mutable std::mutex mutex_;
  State state_;
  std::vector<std::string> notices_;
  db::Person own_{db::user_name()};
  std::jthread thread_;  // Last, so that it ends before all that it uses.
};

}  // namespace maquette::project
