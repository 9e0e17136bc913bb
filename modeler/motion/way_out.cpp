// The search moves along the axes of the part and of its joints, as a fitter does. Planners that
// sample at random, such as OMPL's, almost never draw a pose in which faces slide on each other.
#include "modeler/motion/way_out.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/motion/sweep.hpp"
#include "modeler/motion/ties.hpp"

#include <set>
#include <utility>

namespace maquette::motion {
namespace {

using fasteners::Axis;
using fasteners::PartKind;

// The effort of the search.
constexpr std::size_t most_places = 120;
constexpr std::size_t most_turns = 24;
constexpr std::size_t most_legs = 6;
constexpr std::size_t most_in_the_way = 24;

// A slide is tried at so many places at most, and no closer than this share of the node's size.
constexpr double most_stops_on_a_slide = 8;
constexpr double least_stride_share = 0.08;

// A slide ends this far before what stops it.
constexpr double stand_back = 0.05;

constexpr std::array turn_angles{90.0, 45.0, 30.0, 15.0};

// The search tries cheap ways first. A leg costs 1, and more if it ends in mid-air or is a turn.
constexpr double cost_of_stopping_short = 0.6;
constexpr double cost_of_turning = 0.7;

constexpr double same_direction_cosine = 0.9999;

void add_both_ways(std::vector<Vec3>& directions, const Vec3& direction) {
  if (std::ranges::none_of(directions, [&](const Vec3& known) {
        return known.dot(direction) > same_direction_cosine;
      })) {
    directions.insert(directions.end(), {direction, -direction});
  }
}

// A slide is first looked at in a few places, the first this far along and each next twice as far.
constexpr double first_look = 0.4;

struct Glance {
  double free;  // The last place that was looked at before the obstacle.
  double blocked;
  Occurrence obstacle;
};

// Finds most obstacles of a slide for far less than a sweep costs. It proves nothing if it finds
// none.
std::optional<Glance> glance_along(Probe& probe, const Pose& from, const Vec3& direction,
                                   double length, const Progress& progress) {
  const double longest_step = std::max(2 * least_stride_share * probe.size(), length / 32);
  for (double free = 0; free < length;) {
    const double along =
        std::min(free + std::clamp(free, first_look, std::max(first_look, longest_step)), length);
    if (const std::optional<Occurrence> obstacle =
            probe.any_blocker(translation(along * direction) * from, progress)) {
      return Glance{free, along, *obstacle};
    }
    free = along;
  }
  return std::nullopt;
}

// An obstacle of a slide, or nothing if the slide is proved clear.
std::optional<Glance> obstacle_along(Probe& probe, const Pose& from, const Vec3& direction,
                                     double length, Progress& progress) {
  if (const std::optional<Glance> seen = glance_along(probe, from, direction, length, progress)) {
    return seen;
  }
  const std::optional<Stop> stop = slide(probe, from, direction, length, progress);
  return stop ? std::optional(Glance{stop->after, stop->after, stop->obstacle}) : std::nullopt;
}

// A node that is outside already is still shown to move away.
double exit_length(Probe& probe, const Pose& from, const Vec3& direction) {
  return std::max(way_out(probe, from, direction), least_stride_share * probe.size());
}

// Searches the places that slides and turns reach, the cheapest first, for one from which the node
// slides out.
class LegSearch {
 public:
  LegSearch(Probe& probe, std::vector<Vec3> directions, std::vector<Axis> pivots,
            Progress& progress)
      : probe_(probe),
        directions_(std::move(directions)),
        pivots_(std::move(pivots)),
        centre_(interference::PartSet(probe.movers({})).box().center()),
        progress_(progress) {}

  // The legs from `start` on, or none.
  std::vector<Motion> run(const Pose& start) {
    waiting_ = {{0, Place{start}}};
    for (std::size_t tried = 0; tried < most_places && !waiting_.empty();) {
      auto next = waiting_.extract(waiting_.begin());
      Place& place = next.mapped();
      if (!reach(place)) {
        continue;
      }
      ++tried;
      if (const std::optional<Motion> last = try_slides(place, next.key())) {
        place.legs.push_back(*last);
        return place.legs;
      }
      if (place.legs.empty() || place.legs.back().degrees == 0) {
        add_turns(place, next.key());
      }
    }
    return {};
  }

 private:
  // A place waits with the pose before its last leg, since that leg is proved only when it is due.
  struct Place {
    Pose pose;
    std::vector<Motion> legs = {};
  };

  // Places are told apart by where they take the node's middle, and how they turn it.
  std::array<long, 12> cell_of(const Pose& pose) const {
    const Vec3 middle = (pose * centre_ - centre_) / (least_stride_share * probe_.size() / 4);
    std::array<long, 12> cell{};
    for (int at = 0; at < 12; ++at) {
      cell.at(at) = std::lround(at < 3 ? middle[at] : 20 * pose.linear(at % 3, at / 3 - 1));
    }
    return cell;
  }

  // Makes the place's last leg. A slide ends before what stops it, and a turn must be clear.
  // Returns whether that leads to a new place.
  bool reach(Place& place) {
    if (place.legs.empty()) {
      return seen_.insert(cell_of(place.pose)).second;
    }
    Motion& leg = place.legs.back();
    const Pose from = place.pose;
    if (seen_.contains(cell_of(leg.pose() * from))) {
      return false;
    }
    if (leg.degrees == 0) {
      const Vec3 direction = leg.by.normalized();
      if (const std::optional<Stop> stop =
              slide(probe_, from, direction, leg.by.norm(), progress_)) {
        leg.by = std::max(stop->after - stand_back, 0.0) * direction;
      }
    } else if (turns_ == most_turns || probe_.any_blocker(leg.pose() * from, progress_) ||
               !is_turn_clear(probe_, from, leg.axis, leg.about, leg.degrees, progress_)) {
      return false;
    }
    turns_ += leg.degrees == 0 ? 0 : 1;
    place.pose = leg.pose() * from;
    return seen_.insert(cell_of(place.pose)).second;
  }

  void queue(Place place, const Motion& leg, double cost) {
    if (place.legs.size() + 1 < most_legs) {
      place.legs.push_back(leg);
      waiting_.emplace(cost, std::move(place));
    }
  }

  // Returns the slide that leads out, if one does. Otherwise it queues the places on each slide.
  std::optional<Motion> try_slides(const Place& place, double cost) {
    std::vector<Vec3> directions = directions_;
    for (const Vec3& direction : directions_) {
      add_both_ways(directions, place.pose.linear * direction);
    }
    for (const Vec3& direction : directions) {
      if (!place.legs.empty() &&
          std::abs(place.legs.back().by.normalized().dot(direction)) > same_direction_cosine) {
        continue;
      }
      const double length = exit_length(probe_, place.pose, direction);
      const std::optional<Glance> stop =
          obstacle_along(probe_, place.pose, direction, length, progress_);
      if (!stop) {
        return Motion{.by = length * direction};
      }
      const double free = stop->blocked;
      const double stride =
          std::max(least_stride_share * probe_.size(), free / most_stops_on_a_slide);
      if (stop->free > stand_back) {
        queue(place, {.by = (free + stand_back) * direction}, cost + 1);
      }
      for (int step = 1; (step + 0.5) * stride < free; ++step) {
        queue(place, {.by = step * stride * direction}, cost + 1 + cost_of_stopping_short);
      }
    }
    return std::nullopt;
  }

  void add_turns(const Place& place, double cost) {
    std::vector<Axis> axes;
    for (const Axis& pivot : pivots_) {
      axes.push_back(transformed(place.pose, pivot));
      axes.push_back(axes.back().reversed_at(0));
    }
    for (const Vec3& direction : directions_) {
      axes.push_back({place.pose * centre_, direction});
    }
    for (const Axis& axis : axes) {
      for (const double degrees : turn_angles) {
        queue(place, {axis.direction, degrees, axis.origin},
              cost + 1 + cost_of_turning + (90 - degrees) / 360);
      }
    }
  }

  Probe& probe_;
  std::vector<Vec3> directions_;
  std::vector<Axis> pivots_;
  Vec3 centre_;
  Progress& progress_;
  std::multimap<double, Place> waiting_;
  std::set<std::array<long, 12>> seen_;
  std::size_t turns_ = 0;
};

class Dismantling {
 public:
  Dismantling(HoldGraph& graph, Occurrence node, Progress& progress)
      : graph_(graph),
        mockup_(graph.surroundings().mockup()),
        tree_(mockup_.tree()),
        node_(node),
        progress_(progress) {}

  WayOut run() {
    Probe alone(mockup_, node_, true, graph_.tolerance());
    require_something_to_remove(alone, tree_, node_);
    undo_fasteners();
    choose_directions();

    if (unscrewing_ && !unscrew()) {
      return way_;
    }

    const Pose start = unscrewing_ ? unscrewing_->pose() : Pose{};
    Occurrences movers = way_.carried;
    movers.insert(movers.begin(), node_);
    Probe probe = probe_for(movers);
    way_.legs = LegSearch(probe, directions_, pivots_, progress_).run(start);
    if (way_.legs.empty()) {
      clear_a_way(start);
    }
    if (unscrewing_ && !way_.legs.empty()) {
      way_.legs.insert(way_.legs.begin(), *unscrewing_);
    }
    return way_;
  }

 private:
  PartKind kind_of(Occurrence part) const {
    return graph_.surroundings().catalogue().at(part).kind;
  }

  Probe probe_for(const Occurrences& movers) const {
    Probe probe(mockup_, movers, true, graph_.tolerance());
    probe.take_off(way_.screws);
    probe.take_off(way_.nuts_and_washers);
    probe.take_off(way_.in_the_way);
    return probe;
  }

  // A screw goes back until its tip has left the first part, and a nut goes on to the screw's tip.
  void plan_unscrewing(const fitup::ScrewedJoint& joint) {
    const bool is_screw = joint.screw == node_;
    const auto own = std::ranges::find(joint.stack, node_, &fitup::ScrewedJoint::Layer::part);
    const double from = !is_screw             ? own->span.from
                        : joint.stack.empty() ? 0
                                              : joint.stack.front().span.from;
    const Vec3 direction = is_screw ? Vec3(-joint.axis.direction) : joint.axis.direction;
    unscrewing_ = {.by = (joint.length - from + first_look) * direction};
    add_both_ways(directions_, direction);
    way_.is_unscrewed = true;

    // A modelled thread would stop a plain slide, so the other half of it is left out meanwhile.
    if (graph_.surroundings().catalogue().at(joint.screw).male->is_modelled &&
        (!joint.flaw || joint.flaw->kind != Kind::screw_no_access)) {
      other_thread_ = is_screw ? joint.holder : joint.screw;
    }
  }

  // Takes off what is in the way of unscrewing. Returns whether that can be done.
  bool unscrew() {
    Probe probe = probe_for({node_});
    probe.take_off(other_thread_ ? Occurrences{*other_thread_} : Occurrences());
    const std::optional<Obstacles> off = obstacles_along(probe, {}, unscrewing_->by, infinity);
    way_.in_the_way = off ? off->units : Occurrences();
    return off.has_value();
  }

  void undo_fasteners() {
    const Occurrences attached = attached_to(graph_, {node_});
    std::vector<bool> goes = cover(tree_, attached);
    std::fill(goes.begin() + node_, goes.begin() + tree_.end_of(node_), true);

    std::set<Occurrence> screws;
    std::set<Occurrence> loose;
    for (const Member& part : interference::members_under(mockup_, {node_})) {
      for (const fitup::ScrewedJoint& joint : graph_.joints_through(part)) {
        const bool is_its_nut = kind_of(node_) == PartKind::nut;
        if (joint.screw == node_ || is_its_nut) {
          plan_unscrewing(joint);
        } else if (goes[joint.screw] && std::ranges::all_of(joint.stack, [&](const auto& layer) {
                     return goes[layer.part];
                   })) {
          continue;
        } else {
          screws.insert(joint.screw);
          add_both_ways(directions_, -joint.axis.direction);
        }
        for (const fitup::ScrewedJoint::Layer& layer : joint.stack) {
          if (!is_its_nut && layer.part != node_ && goes_on_a_screw(kind_of(layer.part))) {
            loose.insert(layer.part);
          }
        }
      }
    }
    way_.screws.assign(screws.begin(), screws.end());
    way_.nuts_and_washers.assign(loose.begin(), loose.end());
    for (const Member& part : way_.is_unscrewed ? std::vector<Member>()
                                                : interference::members_under(mockup_, attached)) {
      if (!screws.contains(part.occurrence) && !loose.contains(part.occurrence)) {
        way_.carried.push_back(graph_.unit_of(part.occurrence));
      }
    }
    way_.carried = topmost_of(tree_, way_.carried);
  }

  void choose_directions() {
    for (const Tie& tie : ties_of(graph_, {node_})) {
      if (tie.kind == Tie::Kind::fit) {
        add_both_ways(directions_, tie.shaft.direction);
        if (pivots_.empty()) {
          pivots_.push_back(tie.shaft);
        }
      }
    }
    for (const Mat3& axes : {Mat3(Mat3::Identity()), tree_.frame_of(node_).linear}) {
      for (const int axis : {2, 0, 1}) {
        add_both_ways(directions_, axes.col(axis));
      }
    }
  }

  struct Obstacles {
    Occurrences units;  // What is furthest out comes first.
    double volume = 0;
  };

  // Takes off whatever stops a slide, until it is clear. Nothing if that comes to `most` volume, or
  // to something that is fixed.
  std::optional<Obstacles> obstacles_along(Probe& probe, const Pose& from, const Vec3& by,
                                           double most) const {
    Obstacles off;
    while (const std::optional<Glance> stop =
               obstacle_along(probe, from, by.normalized(), by.norm(), progress_)) {
      const Occurrence whole = graph_.unit_of(stop->obstacle);
      const Occurrence unit = tree_.holds(whole, node_) ? stop->obstacle : whole;
      off.units.insert(off.units.begin(), unit);
      off.volume += mockup_.weight(tree_.use_of(unit).part).volume;
      if (off.volume >= most || off.units.size() > most_in_the_way || held_by(tree_, unit, true)) {
        return std::nullopt;
      }
      probe.take_off({unit});
    }
    return off;
  }

  // Keeps the direction in which the least volume has to be taken off.
  void clear_a_way(const Pose& start) {
    const Occurrences carried = std::exchange(way_.carried, {});
    Obstacles best{{}, infinity};
    for (const Vec3& direction : directions_) {
      Probe probe = probe_for({node_});
      probe.take_off(carried);
      const Vec3 by = exit_length(probe, start, direction) * direction;
      if (std::optional<Obstacles> off = obstacles_along(probe, start, by, best.volume);
          off && off->volume < best.volume) {
        best = std::move(*off);
        way_.legs = {{.by = by}};
      }
    }
    if (!way_.legs.empty()) {
      std::ranges::copy(best.units, std::back_inserter(way_.in_the_way));
      std::ranges::copy(carried, std::back_inserter(way_.in_the_way));
    }
  }

  HoldGraph& graph_;
  const assembly::Mockup& mockup_;
  const assembly::Tree& tree_;
  Occurrence node_;
  Progress& progress_;
  WayOut way_;
  std::optional<Motion> unscrewing_;
  std::optional<Occurrence> other_thread_;
  std::vector<Vec3> directions_;
  std::vector<Axis> pivots_;
};

}  // namespace

Pose WayOut::pose_at(double share) const {
  Pose pose;
  double left = share * static_cast<double>(legs.size());
  for (Motion leg : legs) {
    const double part = std::clamp(left--, 0.0, 1.0);
    leg.degrees *= part;
    leg.by *= part;
    pose = leg.pose() * pose;
  }
  return pose;
}

WayOut find_way_out(HoldGraph& graph, Occurrence node, Progress& progress) {
  progress.begin("Looking for a way out");
  return Dismantling(graph, node, progress).run();
}

}  // namespace maquette::motion
