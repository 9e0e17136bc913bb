#include "app/ui/assembly/mount_tool.hpp"

#include <utility>

namespace maquette::ui {

void MountTool::update(const std::shared_ptr<const assembly::Mockup>& mockup, bool is_moving) {
  is_on_ = is_on_ && is_moving;
  const bool has_other_node =
      movers_.empty() || moving_.movers().empty() || movers_.front() != moving_.movers().front();
  const bool has_other_movers = std::exchange(movers_, moving_.movers()) != moving_.movers();
  if (std::exchange(mockup_, mockup) != mockup || (has_other_movers && has_other_node)) {
    start_over();
  } else if (has_other_movers) {
    search();
  }
}

void MountTool::turn(bool on) {
  is_on_ = on;
  start_over();
}

void MountTool::start_over() {
  face_.reset();
  onto_.reset();
  search();
}

void MountTool::pick(const measure::Pick& pick) {
  const auto holds_it = [&](Occurrence node) {
    return mockup_->tree().holds(node, pick.occurrence);
  };
  if (std::ranges::none_of(movers_, holds_it)) {
    onto_ = pick;
    search();
  } else if (ways_.empty() && holds_it(movers_.front())) {
    face_ = pick;
  }
}

void MountTool::set_offset(std::optional<double> offset) {
  if (std::exchange(offset_, offset) != offset) {
    search();
  }
}

void MountTool::search() {
  background_.drop(Topic::mounting);
  ways_.clear();
  chosen_ = 0;
  const std::uint64_t era = ++era_;
  if (!onto_) {
    return;
  }
  const auto task =
      [this, era, mockup = mockup_, request = motion::MountRequest{movers_, *onto_, face_, offset_},
       tolerance = moving_.tolerance()](const commands::Context& context) -> Background::Finish {
    motion::HoldGraph graph(*mockup, tolerance, context.progress);
    return [this, era, found = ways_to_mount(graph, request, context.progress)] {
      if (era == era_) {
        ways_ = found;
      }
    };
  };
  background_.add(task, Topic::mounting);
}

}  // namespace maquette::ui
