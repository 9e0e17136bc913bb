#include "app/ui/assembly/removal_tool.hpp"

#include "app/report/pictures/spotlight.hpp"
#include "app/report/positions.hpp"

#include <utility>

namespace maquette::ui {
namespace {

constexpr double seconds_for_a_leg = 1.5;

// After a slow frame the node goes on where it was, so that no leg is missed.
constexpr double most_seconds_of_a_frame = 0.2;

}  // namespace

void RemovalTool::update(const std::shared_ptr<const assembly::Mockup>& mockup, bool is_on) {
  const Occurrences selection = is_on ? view_state_.selection() : Occurrences();
  if (mockup != mockup_ || selection != selection_) {
    mockup_ = mockup;
    selection_ = selection;
    forget();
  }
  if (last_frame_) {
    const auto now = std::chrono::steady_clock::now();
    const std::chrono::duration<double> passed = now - std::exchange(*last_frame_, now);
    share_ += std::min(passed.count(), most_seconds_of_a_frame) /
              (seconds_for_a_leg * static_cast<double>(way_out_->legs.size()));
    if (share_ >= 1) {
      show_at(1);
    }
  }
}

void RemovalTool::forget() {
  ++era_;
  background_.drop(Topic::removal);
  removal_.reset();
  way_out_.reset();
  show_at(0);
}

void RemovalTool::show_at(double share) {
  share_ = share;
  last_frame_.reset();
}

void RemovalTool::play() {
  if (way_out_ && !way_out_->legs.empty()) {
    show_at(share_ < 1 ? share_ : 0);
    last_frame_ = std::chrono::steady_clock::now();
  }
}

void RemovalTool::try_direction(const Vec3& direction, double tolerance) {
  forget();
  const auto task = [=, this, era = era_, mockup = mockup_, node = selection_.front()](
                        const commands::Context& context) -> Background::Finish {
    return [=, this,
            answer = motion::try_removal(*mockup, node, direction, tolerance, context.progress)] {
      if (era == era_) {
        removal_ = answer;
      }
    };
  };
  background_.add(task, Topic::removal);
}

void RemovalTool::find_way_out(double tolerance) {
  forget();
  const auto task = [=, this, era = era_, mockup = mockup_, node = selection_.front()](
                        const commands::Context& context) -> Background::Finish {
    motion::HoldGraph graph(*mockup, tolerance, context.progress);
    return [=, this, answer = motion::find_way_out(graph, node, context.progress)] {
      if (era == era_) {
        way_out_ = answer;
        answer.is_free() ? play() : void();
      }
    };
  };
  background_.add(task, Topic::removal);
}

Vec3 RemovalTool::middle() const {
  const assembly::Tree& tree = mockup_->tree();
  return tree.world_from(selection_.front()) *
         Vec3(mockup_->box(tree.use_of(selection_.front()).part).center());
}

void RemovalTool::add_slide_to(ToolOverlay& overlay, LengthUnit unit) const {
  const std::optional<motion::Stop>& stop = removal_->stop;
  const Vec3 by = (stop ? stop->after : removal_->way_out) * removal_->direction;
  const Vec3 from = stop ? Vec3(stop->point - by) : middle();
  if (!by.isZero(0)) {
    overlay.ghost = {{selection_.front()}, translation(by)};
    overlay.dimension = {from, from + by, free_way_colour};
    overlay.caption = report::slide_of(by, unit);
  }
  if (stop) {
    overlay.obstacles.push_back(stop->obstacle);
    overlay.markers.push_back({stop->point, report::witness_colour});
  }
}

// At the start, the parts that have to come off are coloured. From then on they are gone.
void RemovalTool::add_way_out_to(ToolOverlay& overlay) const {
  const motion::WayOut& way = *way_out_;
  for (const Occurrences* fasteners : {&way.screws, &way.nuts_and_washers}) {
    std::ranges::copy(*fasteners,
                      std::back_inserter(share_ > 0 ? overlay.absent : overlay.companions));
  }
  if (share_ > 0) {
    std::ranges::copy(way.in_the_way, std::back_inserter(overlay.absent));
    overlay.shifts.push_back({selection_.front(), way.pose_at(share_)});
    for (const Occurrence node : way.carried) {
      overlay.shifts.push_back({node, way.pose_at(share_)});
    }
  } else {
    for (const interference::Member& part : interference::members_under(*mockup_, way.in_the_way)) {
      overlay.obstacles.push_back(part.occurrence);
    }
  }
  Vec3 from = middle();
  for (const motion::Motion& leg : way.legs) {
    overlay.strokes.push_back({from, leg.pose() * from, free_way_colour});
    from = leg.pose() * from;
  }
}

void RemovalTool::add_to(ToolOverlay& overlay, LengthUnit unit) const {
  if (removal_) {
    add_slide_to(overlay, unit);
  } else if (way_out_) {
    add_way_out_to(overlay);
  }
}

}  // namespace maquette::ui
