#include "app/project/team/live.hpp"

#include "modeler/base/text.hpp"

namespace maquette::project {
namespace {

using namespace std::chrono_literals;
using LiveClock = std::chrono::steady_clock;

constexpr auto between_pokes = 15ms;
constexpr auto between_tries = 3s;

// Someone whose machine has died sends no word of it, and another program's edit does not poke.
constexpr auto between_rounds = 2s;

}  // namespace

Live::Live(std::filesystem::path file, std::function<void()> wake)
    : file_(std::move(file)), wake_(std::move(wake)), thread_([this] { run(); }) {}

Live::State Live::state() const {
  const std::lock_guard lock(mutex_);
  return state_;
}

std::vector<std::string> Live::take_notices() {
  const std::lock_guard lock(mutex_);
  return std::exchange(notices_, {});
}

void Live::appear_as(db::Person own) {
  const std::lock_guard lock(mutex_);
  own_ = std::move(own);
}

void Live::change_state(const std::function<void(State&)>& change) {
  std::unique_lock lock(mutex_);
  const State before = state_;
  change(state_);
  const bool has_changed = state_ != before;
  lock.unlock();
  if (has_changed) {
    wake_();
  }
}

void Live::stay_connected(Document& document, const Services& services) {
  const db::Database& database = document.project()->database();
  db::Server server(db::trusted_address_of(database), progress_);
  server.listen();
  std::optional<db::Person> told;
  LiveClock::time_point next_round;
  for (std::set<std::string> news{"deeds"};; news = server.news(between_pokes)) {
    progress_.throw_if_cancelled();
    const bool is_a_round = LiveClock::now() >= next_round;
    if (is_poked_.exchange(false) || news.contains("deeds") || news.contains("results") ||
        (is_a_round && db::count_unsent(database) > 0)) {
      if (const Synced synced = sync(document, server, services); synced.conflicts > 0) {
        services.notice(fmt::format("Your edits have {}. The Team tab shows both sides.",
                                    counted(synced.conflicts, "new conflict")));
      } else if (!synced.taken.empty() || synced.shapes > 0) {
        wake_();
      }
    }

    std::unique_lock lock(mutex_);
    const db::Person own = own_;
    lock.unlock();
    if (std::exchange(told, own) != own) {
      server.appear(own);
    }
    if (is_a_round || !news.empty()) {
      next_round = is_a_round ? LiveClock::now() + between_rounds : next_round;
      const State now{true, "", db::count_unsent(database), server.others()};
      change_state([&](State& state) { state = now; });
    }
  }
}

void Live::run() {
  kernel::Workers workers(kernel::kernel_program());
  const Services services{workers, progress_, [this](const std::string& text) {
                            std::unique_lock lock(mutex_);
                            notices_.push_back(text);
                            lock.unlock();
                            wake_();
                          }};
  const db::WatchedWaits waits(progress_);
  while (!progress_.cancelled()) {
    std::optional<Document> document;
    State lost;
    try {
      document = Document::open_project(file_, {workers, progress_, [](const std::string&) {}});
      lost.unsent = db::count_unsent(document->project()->database());
      stay_connected(*document, services);
    } catch (const std::exception& failure) {
      lost.trouble = failure.what();
    }
    if (!progress_.cancelled()) {
      change_state([&](State& state) { state = lost; });
    }
    for (const auto end = LiveClock::now() + between_tries;
         LiveClock::now() < end && !progress_.cancelled() && !is_poked_.exchange(false);) {
      std::this_thread::sleep_for(between_pokes);
    }
  }
}

}  // namespace maquette::project
