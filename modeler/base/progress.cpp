#include "modeler/base/progress.hpp"

#include "modeler/base/error.hpp"

#include <algorithm>

namespace maquette {

void Progress::begin(std::string stage, std::size_t steps) {
  throw_if_cancelled();
  const std::scoped_lock lock(mutex_);
  stage_ = std::move(stage);
  steps_ = steps;
  done_ = 0;
}

void Progress::advance(std::size_t steps) {
  done_ += steps;
  throw_if_cancelled();
}

void Progress::note_wait(std::string what_for) {
  const std::scoped_lock lock(mutex_);
  wait_ = std::move(what_for);
  wait_shown_until_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
}

void Progress::throw_if_cancelled() const {
  if (cancelled_) {
    throw Cancelled();
  }
}

Progress::State Progress::state() const {
  const std::scoped_lock lock(mutex_);
  if (std::chrono::steady_clock::now() < wait_shown_until_) {
    return {wait_, std::nullopt};
  }
  if (steps_ == 0) {
    return {stage_, std::nullopt};
  }
  return {stage_, std::min(1.0, static_cast<double>(done_) / static_cast<double>(steps_))};
}

}  // namespace maquette
