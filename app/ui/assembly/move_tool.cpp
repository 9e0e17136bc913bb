#include "app/ui/assembly/move_tool.hpp"

#include "app/report/pictures/spotlight.hpp"
#include "modeler/assembly/claims.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/check/measure/extent.hpp"

#include <utility>

namespace maquette::ui {
namespace {

constexpr Colour broken_joint_colour = rgb(0xE69F00);
constexpr double finest_step = 0.001;
constexpr std::size_t most_markers = 20;

std::string hindrance_of(const assembly::Tree& tree, Occurrence node, bool only_here,
                         std::string_view user) {
  if (const std::optional<Occurrence> claim = claim_against(tree, node, only_here, user)) {
    return fmt::format("{} has claimed {}.", tree.part_at(*claim).owner, tree.path_of(*claim));
  }
  const std::optional<Occurrence> fixed = held_by(tree, node, only_here);
  return fixed ? fmt::format("{} is fixed.", *fixed == node ? "It" : tree.path_of(*fixed)) : "";
}

// Outwards from `from`, which is signed. `way` is 1 or -1.
std::optional<motion::Stop> sweep(motion::Probe& probe, const Grip& grip, double from, double way,
                                  double length, Progress& progress) {
  const Pose start = grip.motion(from).pose();
  return grip.turns ? swing(probe, start, way * grip.axis, grip.centre, length, progress)
                    : slide(probe, start, way * grip.axis, length, progress);
}

}  // namespace

void MoveTool::forget_trials() {
  ++era_;
  trials_.drop(Topic::none);
  trials_.drop(Topic::measurement);
  surveyed_.reset();
  sides_ = {};
}

void MoveTool::rest() {
  forget_trials();
  phase_ = Phase::resting;
  motion_ = {};
  grip_.reset();
}

void MoveTool::follow(const std::shared_ptr<const assembly::Mockup>& mockup,
                      const Occurrences& chosen, double tolerance) {
  const std::optional<Occurrence> first =
      chosen.empty() ? std::nullopt : std::optional(chosen.front());
  options.only_here = options.only_here && first && (first == node() || mockup != mockup_);
  const bool is_same_node = mockup == mockup_ && chosen == chosen_;
  if (is_same_node && tolerance == tolerance_ && options.only_here == probes_only_here_ &&
      options.with_attached == probes_with_attached_) {
    return;
  }

  // A drag outlasts others' edits, unless they have moved the node itself.
  const bool is_under_way = phase_ == Phase::dragging || phase_ == Phase::finished;
  const bool is_edited = is_under_way && mockup != mockup_;
  const auto is_same_number = [&](Occurrence one) {
    return mockup->tree().try_find(mockup_->tree().path_of(one)) == one;
  };
  const bool keeps_numbers = mockup_ && chosen == chosen_ &&
                             std::ranges::all_of(chosen_, is_same_number) &&
                             std::ranges::all_of(attached_.value_or(Occurrences()), is_same_number);
  const bool goes_on =
      is_edited && first && (movers_.size() == 1 || keeps_numbers) &&
      mockup->tree().world_from(chosen.front()) == mockup_->tree().world_from(*node());
  const motion::Motion shown = is_same_node ? motion_ : motion::Motion{};
  if (goes_on) {
    forget_trials();
  } else {
    rest();
    motion_ = shown;
  }
  mockup_ = mockup;
  tolerance_ = tolerance;
  probes_only_here_ = options.only_here;
  probes_with_attached_ = options.with_attached;
  chosen_ = chosen;
  box_ = {};
  for (const Occurrence one : chosen) {
    const assembly::Tree& tree = mockup->tree();
    const Box own = measure::tight_box(*mockup, tree.use_of(one).part);
    box_.extend(
        one == chosen.front()
            ? own
            : transformed(tree.world_from(chosen.front()).inverse() * tree.world_from(one), own));
  }

  if (!keeps_numbers) {
    placed_.reset();
    is_placing_handle = is_placing_handle && first;
  }

  // A set stays as it is from one move to the next, though the first may have broken its joints.
  if (!keeps_numbers || !options.with_attached) {
    attached_ = goes_on && options.with_attached ? std::optional(Occurrences()) : std::nullopt;
    left_behind_.clear();
  }
  gather_movers();
  if (is_edited && (!goes_on || !hindrance_.empty())) {
    rest();
    messages_.push_back(
        {Message::Level::notice, "The move was dropped: its node was changed meanwhile."});
  }
}

void MoveTool::gather_movers() {
  movers_ = chosen_;
  std::ranges::copy_if(attached_.value_or(Occurrences()), std::back_inserter(movers_),
                       [&](Occurrence one) { return !is_left_behind(one); });
  probe_ = std::make_shared<LazyProbe>();
  ties_.reset();
  survey_.reset();
  hindrance_.clear();
  for (const Occurrence one : movers_) {
    if (hindrance_.empty()) {
      hindrance_ = hindrance_of(mockup_->tree(), one, options.only_here, user_);
    }
  }
}

void MoveTool::leave_behind(Occurrence attached, bool stays) {
  if (stays) {
    left_behind_.insert(attached);
  } else {
    left_behind_.erase(attached);
  }
  forget_trials();
  gather_movers();
}

void MoveTool::find_attached() {
  trials_.add([this, era = era_, mockup = mockup_, chosen = chosen_,
               tolerance = tolerance_](const commands::Context& context) -> Background::Finish {
    motion::HoldGraph graph(*mockup, tolerance, context.progress);
    return [this, era, found = attached_to(graph, chosen)] {
      if (era == era_) {
        attached_ = found;
        gather_movers();
      }
    };
  });
}

void MoveTool::find_ties() {
  trials_.add(
      [this, mockup = mockup_, movers = movers_,
       tolerance = tolerance_](const commands::Context& context) -> Background::Finish {
        motion::HoldGraph graph(*mockup, tolerance, context.progress);
        return [=, this, found = ties_of(graph, movers)] {
          if (mockup == mockup_ && movers == movers_) {
            ties_ = found;
          }
        };
      },
      Topic::joints);
}

motion::Aftermath MoveTool::aftermath(bool holes_follow) const {
  return ties_ ? aftermath_of(*ties_, motion_.pose(), holes_follow) : motion::Aftermath();
}

std::vector<Message> MoveTool::update(const std::shared_ptr<const assembly::Mockup>& mockup,
                                      bool is_on, double tolerance, bool edit_is_pending) {
  const Occurrences& selection = view_state_.selection();
  const bool has_nodes = is_on && !selection.empty() && selection[0] != 0;
  follow(mockup, has_nodes ? topmost_of(mockup->tree(), selection) : Occurrences(), tolerance);
  if (phase_ == Phase::landing && !edit_is_pending) {
    rest();
  }

  for (Message& failure : trials_.poll()) {
    messages_.push_back(std::move(failure));
    rest();
    surveyed_ = motion_;
    has_figures_ = true;
    ties_.emplace();
    options.with_attached = options.with_attached && !waits_for_attached();
  }
  if (grip_ && phase_ != Phase::landing) {
    motion_ = grip_->motion(
        options.stops_at_contact ? std::clamp(wanted_, -sides_[1].free, sides_[0].free) : wanted_);
  }
  if (std::exchange(surveys_with_holes_, options.with_holes) != options.with_holes) {
    surveyed_.reset();
  }
  const bool has_moved = must_sweep() || surveyed_ != motion_;
  if (has_moved && is_dragging()) {
    trials_.drop(Topic::measurement);
  }
  if (node() && !trials_.is_busy() && waits_for_attached()) {
    find_attached();
    trials_.poll();
  } else if (node() && !trials_.is_busy() && !ties_) {
    find_ties();
    trials_.poll();
  } else if (node() && !trials_.is_busy() && (has_moved || !has_figures_)) {
    start_trial(!has_moved || !is_dragging());
    trials_.poll();
  }
  return std::exchange(messages_, {});
}

bool MoveTool::must_sweep() const {
  return grip_ && options.stops_at_contact && !side().stop && std::abs(wanted_) > side().free;
}

void MoveTool::start_trial(bool figures) {
  const auto probe = [lazy = probe_, mockup = mockup_, nodes = movers_,
                      only_here = options.only_here, tolerance = tolerance_]() -> motion::Probe& {
    return *lazy ? **lazy : lazy->emplace(*mockup, nodes, only_here, tolerance);
  };
  const auto task = [this, probe, figures, era = era_, grip = must_sweep() ? grip_ : std::nullopt,
                     wanted = wanted_, reached = side(), tried = motion_](
                        const commands::Context& context) mutable -> Background::Finish {
    if (grip) {
      const double way = wanted < 0 ? -1 : 1;
      const double rest = std::abs(wanted) - reached.free;
      reached.stop = sweep(probe(), *grip, way * reached.free, way, rest, context.progress);
      reached.free = reached.stop ? reached.free + reached.stop->after : std::abs(wanted);
      tried = grip->motion(way * reached.free);
    }
    return [=, this, survey = probe().survey(tried.pose(), figures, context.progress)] {
      if (era != era_) {
        return;
      }
      if (grip) {
        sides_[wanted < 0 ? 1 : 0] = reached;
      }
      surveyed_ = tried;
      survey_ = survey;
      const motion::Aftermath followed = aftermath_of(ties_.value_or(std::vector<motion::Tie>()),
                                                      tried.pose(), options.with_holes);
      std::erase_if(survey_->clashes, [&](const motion::Meeting& clash) {
        return followed.is_in_a_new_hole(clash.other.occurrence, clash.verdict.point);
      });
      has_figures_ = figures;
    };
  };
  trials_.add(task, figures ? Topic::measurement : Topic::none);
}

void MoveTool::place_handle(const measure::Pick& pick) {
  const assembly::Tree& tree = mockup_->tree();
  const Pose frame = motion::frame_on(tree, pick);
  const bool goes_along = std::ranges::any_of(
      movers_, [&](Occurrence mover) { return tree.holds(mover, pick.occurrence); });
  placed_ = {goes_along ? tree.world_from(*node()).inverse() * frame : frame, goes_along};
  is_placing_handle = false;
}

Pose MoveTool::handle() const {
  const assembly::Tree& tree = mockup_->tree();
  if (placed_) {
    return placed_->goes_along ? tree.world_from(*node()) * placed_->frame : placed_->frame;
  }
  const Pose frame = tree.frame_of(*node());
  return {options.local ? frame.linear : Mat3::Identity(),
          options.at_origin || box_.isEmpty() ? frame.origin
                                              : tree.world_from(*node()) * Vec3(box_.center())};
}

void MoveTool::grab(const Grip& grip) {
  rest();
  phase_ = Phase::dragging;
  grip_ = grip;
  wanted_ = 0;
}

void MoveTool::drag_to(double amount, bool snaps) {
  const double step = !snaps ? finest_step : grip_->turns ? options.degrees : options.step;
  wanted_ = std::round(amount / step) * step;
}

const motion::Stop* MoveTool::stop() const {
  return grip_ && side().stop && std::abs(wanted_) >= side().free ? &*side().stop : nullptr;
}

void MoveTool::preview(const motion::Motion& motion) {
  if (phase_ == Phase::resting && can_move()) {
    motion_ = motion;
  }
}

void MoveTool::finish() {
  phase_ = can_move() ? Phase::finished : phase_;
}

std::optional<project::MoveRequest> MoveTool::take_move() {
  if (phase_ != Phase::finished || must_sweep() || !ties_) {
    return std::nullopt;
  }
  if (is_same_place(motion_.pose(), {})) {
    if (stop() != nullptr) {
      messages_.push_back(
          {Message::Level::info,
           fmt::format("Not moved: {} is in the way.", mockup_->tree().path_of(stop()->obstacle))});
    }
    rest();
    return std::nullopt;
  }

  phase_ = Phase::landing;
  project::MoveRequest request{{}, motion_, options.only_here, options.with_holes};
  for (const Occurrence mover : movers_) {
    request.paths.push_back(mockup_->tree().path_of(mover));
  }
  return request;
}

void MoveTool::add_to(ToolOverlay& overlay, LengthUnit unit) const {
  if (!node()) {
    return;
  }
  overlay.companions.assign(movers_.begin() + std::ssize(chosen_), movers_.end());
  for (const Occurrence mover : motion_.pose() != Pose{} ? movers_ : Occurrences()) {
    overlay.shifts.push_back({mover, motion_.pose(), options.only_here});
  }
  for (const motion::Tie& tie : aftermath(options.with_holes).broken) {
    if (overlay.markers.size() < most_markers) {
      overlay.markers.push_back({tie.shaft.origin, broken_joint_colour});
    }
  }
  if (!survey_) {
    return;
  }

  for (const motion::Meeting& clash : survey_->clashes) {
    overlay.intruders.push_back(clash.mover.occurrence);
    overlay.obstacles.push_back(clash.other.occurrence);
    if (overlay.markers.size() < most_markers) {
      overlay.markers.push_back({clash.verdict.point, report::witness_colour});
    }
  }
  if (const motion::Stop* held = stop()) {
    overlay.markers.push_back({held->point, free_way_colour});
  } else if (survey_->nearest && motion_.pose() != Pose{}) {
    const measure::Gap& gap = survey_->nearest->gap;
    overlay.dimension = {gap.on_a, gap.on_b, free_way_colour};
    overlay.caption = "Gap " + format_length(gap.distance, unit);
  }
}

}  // namespace maquette::ui
