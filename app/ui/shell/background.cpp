#include "app/ui/shell/background.hpp"

#include "db/database.hpp"
#include "modeler/base/error.hpp"

#include <algorithm>
#include <sstream>

namespace maquette::ui {

void Background::drop(Topic topic) {
  std::erase_if(waiting_, [&](const Entry& entry) { return entry.topic == topic; });
  if (running_.valid() && running_topic_ == topic) {
    was_dropped_ = true;
    progress_->cancel();
  }
}

bool Background::is_busy_with(Topic topic) const {
  return (running_.valid() && running_topic_ == topic) ||
         std::ranges::count(waiting_, topic, &Entry::topic) > 0;
}

void Background::cancel() {
  waiting_.clear();
  if (running_.valid()) {
    progress_->cancel();
  }
}

Background::Outcome Background::run(const Task& task) {
  const db::WatchedWaits waits(*progress_);
  Outcome outcome;
  std::ostringstream unused;
  const auto notice = [&](const std::string& text) {
    outcome.messages.push_back({Message::Level::notice, text});
  };
  try {
    outcome.finish =
        task({{workers_, *progress_, notice}, [&]() -> std::ostream& { return unused; }});
  } catch (const Cancelled&) {
    outcome.cancelled = true;
  } catch (const std::bad_alloc&) {
    outcome.messages.push_back({Message::Level::error, "There is not enough memory."});
  } catch (const std::exception& failure) {
    outcome.messages.push_back({Message::Level::error, failure.what()});
  }
  return outcome;
}

std::vector<Message> Background::poll() {
  Outcome outcome;
  if (running_.valid() && running_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
    outcome = running_.get();
    if (outcome.cancelled && !was_dropped_) {
      outcome.messages.push_back({Message::Level::info, "Cancelled."});
    }
    try {
      if (outcome.finish) {
        outcome.finish();
      }
    } catch (const std::exception& failure) {
      outcome.messages.push_back({Message::Level::error, failure.what()});
    }
  }

  if (!running_.valid() && !waiting_.empty()) {
    progress_ = std::make_unique<Progress>();
    running_topic_ = waiting_.front().topic;
    was_dropped_ = false;
    std::promise<Outcome> promise;
    running_ = promise.get_future();
    thread_ = std::jthread(
        [this, task = std::move(waiting_.front().task), result = std::move(promise)]() mutable {
          result.set_value(run(task));
          wake_();
        });
    waiting_.pop_front();
  }
  return outcome.messages;
}

std::optional<Progress::State> Background::progress() const {
  return running_.valid() ? std::optional(progress_->state()) : std::nullopt;
}

}  // namespace maquette::ui
