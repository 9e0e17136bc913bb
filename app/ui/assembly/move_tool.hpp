// A move of the selected nodes while it is being made: dragged, typed or aligned. It is tried
// against the neighbours in the background, and becomes an edit only at the end.
#pragma once

#include "app/project/move_edits.hpp"
#include "app/ui/shell/background.hpp"
#include "app/ui/viewport/view_state.hpp"
#include "modeler/base/units.hpp"
#include "modeler/motion/sweep.hpp"

#include <set>

namespace maquette::ui {

/// One axis of the handle.
struct Grip {
  Vec3 centre;
  Vec3 axis;
  bool turns;

  /// By so many millimetres or degrees.
  motion::Motion motion(double amount) const {
    return turns ? motion::Motion{axis, amount, centre} : motion::Motion{.by = amount * axis};
  }
};

class MoveTool {
 public:
  struct Options {
    bool local = false;
    bool at_origin = false;  ///< The handle is at the node's frame, not in its middle.
    bool snaps = true;
    double step = 1;
    double degrees = 5;
    bool stops_at_contact = false;
    bool only_here = false;
    bool with_attached = true;
    bool with_holes = false;
  };

  MoveTool(ViewState& view_state, std::string user, std::function<void()> wake)
      : view_state_(view_state), user_(std::move(user)), trials_(std::move(wake)) {}

  /// Call once a frame. Returns what went wrong in the background.
  std::vector<Message> update(const std::shared_ptr<const assembly::Mockup>& mockup, bool is_on,
                              double tolerance, bool edit_is_pending);
  void add_to(ToolOverlay& overlay, LengthUnit unit) const;
  bool is_busy() const { return trials_.is_busy(); }

  /// Returns a move that is finished, once. The move stays in view until its edit lands.
  std::optional<project::MoveRequest> take_move();

  /// The first of the selected nodes. The handle has its axes and its origin.
  std::optional<Occurrence> node() const {
    return chosen_.empty() ? std::nullopt : std::optional(chosen_.front());
  }
  const Occurrences& chosen() const { return chosen_; }

  /// The chosen nodes, and then the attached ones that go along.
  const Occurrences& movers() const { return movers_; }
  double tolerance() const { return tolerance_; }

  /// What is attached to the chosen nodes. Nothing while that is being found, or is not wanted.
  const std::optional<Occurrences>& attached() const { return attached_; }
  bool is_left_behind(Occurrence attached) const { return left_behind_.contains(attached); }
  void leave_behind(Occurrence attached, bool stays);

  /// Why the node has to stay, if it has to.
  const std::string& hindrance() const { return hindrance_; }
  bool can_move() const {
    return node() && !waits_for_attached() && hindrance_.empty() && phase_ <= Phase::dragging;
  }

  /// Where the handle is before the motion, and along which axes.
  Pose handle() const;

  /// Puts the handle on picked geometry. On a mover it goes along with it; elsewhere it stays.
  void place_handle(const measure::Pick& pick);
  bool has_placed_handle() const { return placed_.has_value(); }
  void reset_handle() { placed_.reset(); }

  /// What the motion does to the movers' joints, if their holes follow or if they do not.
  motion::Aftermath aftermath(bool holes_follow) const;

  const motion::Motion& motion() const { return motion_; }

  /// The survey of the motion, or of one a moment ago. While a drag goes on it has only verdicts,
  /// and its figures follow when the hand rests.
  const std::optional<motion::Survey>& survey() const { return survey_; }
  bool has_figures() const { return has_figures_; }

  void grab(const Grip& grip);
  bool is_dragging() const { return phase_ == Phase::dragging; }
  bool is_landing() const { return phase_ > Phase::dragging; }

  /// `amount` counts from where it was grabbed.
  void drag_to(double amount, bool snaps);

  /// What holds the drag back, if anything does.
  const motion::Stop* stop() const;

  void preview(const motion::Motion& motion);

  /// Ends a drag or a preview with an edit.
  void finish();

  Options options;
  bool is_placing_handle = false;  ///< The next click places the handle.

 private:
  enum class Phase : std::uint8_t { resting, dragging, finished, landing };

  /// One way along a grip.
  struct Side {
    double free = 0;  ///< As far as it has been swept.
    std::optional<motion::Stop> stop;
  };

  struct PlacedHandle {
    Pose
        frame;  ///< In the first node's frame if the handle goes along, and otherwise in the world.
    bool goes_along;
  };

  /// A probe that is made by the first trial that needs it.
  using LazyProbe = std::optional<motion::Probe>;

  void follow(const std::shared_ptr<const assembly::Mockup>& mockup, const Occurrences& chosen,
              double tolerance);
  bool waits_for_attached() const { return options.with_attached && !attached_; }
  void find_attached();
  void find_ties();
  void gather_movers();
  void forget_trials();
  void rest();
  const Side& side() const { return sides_[wanted_ < 0 ? 1 : 0]; }
  bool must_sweep() const;
  void start_trial(bool figures);

  ViewState& view_state_;
  std::string user_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  Occurrences chosen_;
  std::optional<Occurrences> attached_;
  std::set<Occurrence> left_behind_;
  Occurrences movers_;
  std::optional<std::vector<motion::Tie>>
      ties_;  ///< The joints of the movers to the rest, once they are found.
  Box box_;   ///< The box of all chosen nodes, in the first one's frame.
  std::string hindrance_;
  double tolerance_ = 0;
  bool probes_only_here_ = false;
  bool probes_with_attached_ = false;
  bool surveys_with_holes_ = false;
  std::optional<PlacedHandle> placed_;
  std::shared_ptr<LazyProbe> probe_;

  Phase phase_ = Phase::resting;
  motion::Motion motion_;
  std::optional<Grip> grip_;
  double wanted_ = 0;
  std::array<Side, 2> sides_;

  std::optional<motion::Motion> surveyed_;
  std::optional<motion::Survey> survey_;
  bool has_figures_ = false;
  std::uint64_t era_ = 0;  ///< Trials of an earlier era are about another node or drag.
  std::vector<Message> messages_;
  Background trials_;
};

}  // namespace maquette::ui
