#include "app/ui/assembly/sequence_player.hpp"

#include "modeler/assembly/occurrence_map.hpp"
#include "modeler/assembly/sequence.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr Seconds step_time{0.8};

// After a slow frame the player goes on where it was, so that no step is missed.
constexpr Seconds longest_frame{0.2};

}  // namespace

void SequencePlayer::update(const std::shared_ptr<const assembly::Mockup>& mockup) {
  if (mockup != mockup_) {
    const std::optional<Occurrence> top =
        mockup_ ? assembly::OccurrenceMap(mockup_->tree(), mockup->tree()).follow(top_)
                : std::nullopt;
    mockup_ = mockup;
    set_top(top.value_or(0));
  }
  if (last_frame_) {
    const Clock::time_point now = Clock::now();
    *place_ += speed * (std::min<Seconds>(now - *last_frame_, longest_frame) / step_time);
    last_frame_ = now;
    if (*place_ >= static_cast<double>(steps().size())) {
      stop();
    }
  }
}

void SequencePlayer::set_top(Occurrence top) {
  stop();
  top_ = top;
  steps_.reset();
}

const Occurrences& SequencePlayer::steps() {
  if (!steps_) {
    steps_ = assembly_sequence(mockup_->tree(), top_);
  }
  return *steps_;
}

std::size_t SequencePlayer::current() const {
  return static_cast<std::size_t>(std::max(std::ceil(place_.value_or(0)) - 1, 0.0));
}

void SequencePlayer::seek(double place) {
  pause();
  if (!steps().empty()) {
    place_ = std::clamp(place, 0.0, static_cast<double>(steps().size()));
  }
}

void SequencePlayer::play() {
  seek(place_ < static_cast<double>(steps().size()) ? place_.value_or(0) : 0);
  last_frame_ = place_ ? std::optional(Clock::now()) : std::nullopt;
}

void SequencePlayer::stop() {
  pause();
  place_.reset();
}

void SequencePlayer::add_to(ToolOverlay& overlay) const {
  if (!place_) {
    return;
  }
  const assembly::Tree& tree = mockup_->tree();
  const Occurrence node = (*steps_)[current()];
  const double share = *place_ - static_cast<double>(current());
  overlay.is_assembled = true;
  overlay.present = {top_, tree.end_of(node)};

  // The subassemblies that are being built wait outside.
  double out = 1 - share * share * (3 - 2 * share);
  for (Occurrence at = node; at != top_; at = tree.parent_of(at), out = 1) {
    overlay.shifts.push_back({at, translation(out * approach_of(*mockup_, at))});
  }
}

}  // namespace maquette::ui
