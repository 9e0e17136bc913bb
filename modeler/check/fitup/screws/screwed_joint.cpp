#include "modeler/check/fitup/screws/screwed_joint.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/remembered.hpp"

namespace maquette::fitup {
namespace {

using fasteners::Bore;
using fasteners::Identity;
using fasteners::PartKind;
using interference::Kind;

// A screw must go this many diameters into a hole that is deep enough.
constexpr double least_engagement = 0.8;

// A head that stands off by less than this is seated, whatever the tolerance. A countersunk one
// also gets this share of its diameter, since the angles of head and seat seldom agree.
constexpr double least_stand_off = 0.05;
constexpr double countersink_share = 0.04;

// A proposed screw ends this many pitches before a floor, or beyond a nut.
constexpr double spare_pitches = 1;

// Axes are rounded to these, so that repeats of a joint share one measurement.
constexpr double place_grid = 0x1p-16;
constexpr double direction_grid_of_axes = 0x1p-26;

struct Neighbour {
  Occurrence part;
  const Identity* identity;
  const Passage* passage;
};

struct Hold {
  // A thread of the screw's size outranks a hole that merely has no play, wherever that is.
  enum class Grade : std::uint8_t { tight, nominal, thread };

  const Neighbour* by;
  const Bore* bore;
  Span span;
  Grade grade;

  bool is_an_open_nut() const {
    return by->identity->kind == PartKind::nut && by->identity->bore > 0;
  }
};

// Also those beyond the tip.
std::vector<Hold> holds_among(std::span<const Neighbour> neighbours,
                              const fasteners::MaleThread& thread) {
  std::vector<Hold> holds;
  for (const Neighbour& one : neighbours) {
    for (const Bore& bore : one.passage->bores) {
      // A screw that is off its thread has a clash to show for it.
      const bool is_around = bore.offset < thread.size->major / 2 &&
                             bore.diameter <= thread.size->major + tolerance::thread_diameter;
      if (!is_around || !can_hold(*one.identity, thread)) {
        continue;
      }
      const bool is_nut = one.identity->kind == PartKind::nut;
      Span span = bore.span;
      if (is_nut && one.identity->bore > 0) {
        span.extend(one.passage->around);
      }
      holds.push_back({&one, &bore, span,
                       one.identity->female != nullptr || bore.is_tapped_for(thread)
                           ? Hold::Grade::thread
                       : bore.is_nominal_for(thread) ? Hold::Grade::nominal
                                                     : Hold::Grade::tight});
    }
  }
  std::ranges::sort(holds, {}, [](const Hold& hold) { return hold.span.from; });
  return holds;
}

class JointJudge {
 public:
  JointJudge(const Identity& screw, std::vector<Neighbour> neighbours, double tolerance,
             ScrewedJoint& joint)
      : screw_(screw),
        thread_(*screw.male),
        neighbours_(std::move(neighbours)),
        holds_(holds_among(neighbours_, thread_)),
        tolerance_(tolerance),
        joint_(joint) {
    for (const Hold& hold : holds_) {
      // The last part holds the screw, unless it is only a hole with no play behind a real thread.
      const bool outranks = hold_ == nullptr || hold.grade == Hold::Grade::thread ||
                            hold_->grade != Hold::Grade::thread || !hold_->is_an_open_nut();
      if (hold.span.within(thread_.span).length() > tolerance_ && outranks) {
        hold_ = &hold;
      }
    }
  }

  void measure() {
    for (const Neighbour& one : neighbours_) {
      if (one.passage->around.from < joint_.length - tolerance_) {
        joint_.stack.push_back({one.part, one.passage->around});
      }
    }
    std::ranges::stable_sort(joint_.stack, {}, [](const auto& layer) { return layer.span.from; });
    double end = 0;
    for (const ScrewedJoint::Layer& layer : joint_.stack) {
      end = std::max(end, layer.span.to);
    }
    joint_.stand_off = least(&Passage::seat_gap, [](const Neighbour&) { return true; }).second;
    joint_.protrusion = joint_.length - end;
    joint_.grip = std::min(end, joint_.length);
    if (hold_ != nullptr) {
      joint_.holder = hold_->by->part;
      joint_.holder_bore = hold_->bore->diameter;
      joint_.grip = std::max(hold_->span.from, 0.0);
      joint_.engagement = hold_->span.within(thread_.span).length();
    }
  }

  void judge() {
    for (const auto rule : {&JointJudge::too_long, &JointJudge::too_short, &JointJudge::not_seated,
                            &JointJudge::not_held, &JointJudge::no_access}) {
      joint_.flaw = (this->*rule)();
      if (joint_.flaw) {
        break;
      }
    }
    if (joint_.flaw && joint_.flaw->kind != Kind::screw_not_seated &&
        joint_.flaw->kind != Kind::screw_no_access) {
      propose_a_length();
    }
  }

 private:
  using Flaw = std::optional<ScrewedJoint::Flaw>;

  double diameter() const { return thread_.size->major; }

  // The part for which this measure is least, among those that pass.
  std::pair<const Neighbour*, double> least(double Passage::* measure, const auto& passes) const {
    std::pair<const Neighbour*, double> best{nullptr, infinity};
    for (const Neighbour& one : neighbours_) {
      if (passes(one) && one.passage->*measure < best.second) {
        best = {&one, one.passage->*measure};
      }
    }
    return best;
  }

  std::pair<const Neighbour*, double> floor() const {
    return least(&Passage::floor_room, [](const Neighbour&) { return true; });
  }

  // A set screw is meant to press on what is ahead of it, and a stud to bottom out.
  Flaw too_long() const {
    const auto [part, room] = floor();
    if (room > (screw_.head == fasteners::Head::none ? -tolerance_ : tolerance_)) {
      return std::nullopt;
    }
    return {{Kind::screw_too_long,
             part->part,
             {joint_.length + room, joint_.length},
             std::max(-room, 0.0)}};
  }

  double least_length(const Hold& hold) const {
    return hold.is_an_open_nut() ? hold.span.to
                                 : std::min(std::max(hold.span.from, thread_.span.from) +
                                                least_engagement * diameter(),
                                            hold.span.to);
  }

  Flaw too_short() const {
    const double lack = hold_ == nullptr || hold_->grade == Hold::Grade::tight ||
                                screw_.head == fasteners::Head::none
                            ? 0
                            : least_length(*hold_) - joint_.length;
    if (lack <= std::max(tolerance_, least_stand_off)) {
      return std::nullopt;
    }
    return {{Kind::screw_too_short, hold_->by->part, {joint_.length, joint_.length + lack}, lack}};
  }

  Flaw not_seated() const {
    // Any part may seat the head, but only one of the joint's is named for failing to.
    const auto [part, gap] = least(&Passage::seat_gap, [&](const Neighbour& one) {
      return joint_.joins(one.part) || one.passage->seat_gap <= least_stand_off;
    });
    if (part == nullptr || gap >= joint_.length) {
      return std::nullopt;
    }
    // An adjusting screw stands off on purpose. It has nothing to clamp before its thread, or a
    // lock nut next to its head.
    const bool adjusts =
        part->identity->kind == PartKind::nut ||
        (hold_ != nullptr && !joint_.stack.empty() && joint_.stack.front().part == hold_->by->part);

    // A spring washer touches the head at one place only, which the lines may miss.
    const double slack =
        std::max(tolerance_, least_stand_off) +
        (screw_.head == fasteners::Head::countersunk ? countersink_share * diameter() : 0) +
        (part->identity->kind == PartKind::spring_washer ? part->identity->thickness / 4 : 0);
    if (gap <= slack || adjusts) {
      return std::nullopt;
    }
    return {{Kind::screw_not_seated, part->part, {0, gap}, gap}};
  }

  // A screw in solid material has a clash to show for it.
  Flaw not_held() const {
    if (hold_ != nullptr || std::ranges::any_of(neighbours_, [](const Neighbour& one) {
          return one.passage->has_no_hole;
        })) {
      return std::nullopt;
    }
    return {{Kind::screw_not_held,
             joint_.stack.empty() ? joint_.screw : joint_.stack.back().part,
             {joint_.length, joint_.length},
             diameter()}};
  }

  // A stud goes in before the parts that it joins.
  Flaw no_access() const {
    if (screw_.kind == PartKind::stud) {
      return std::nullopt;
    }
    const auto is_joined = [&](const Neighbour& one) { return joint_.joins(one.part); };
    const double top = screw_.span.from;

    // To go in, a screw must start with its tip before the first part.
    const double travel =
        joint_.length - (joint_.stack.empty() ? 0 : joint_.stack.front().span.from);
    if (const auto [part, room] = least(&Passage::room_behind, is_joined);
        room < travel - tolerance_) {
      return {{Kind::screw_no_access, part->part, {top - room, top}, room}};
    }
    // A spanner comes from the side. The shortest bit or stubby key needs about a diameter.
    const bool needs_a_key = screw_.drive == fasteners::Drive::hexagon_socket ||
                             screw_.drive == fasteners::Drive::recess;
    if (const auto [part, room] = least(&Passage::room_for_a_key, is_joined);
        needs_a_key && room < reach_behind(screw_) - joint_.length) {
      return {{Kind::screw_no_access, part->part, {top - room, top}, room}};
    }
    return std::nullopt;
  }

  // The shortest standard length that is held well, or failing that the longest that is held at
  // all.
  void propose_a_length() {
    const Hold* hold = hold_ != nullptr ? hold_ : holds_.empty() ? nullptr : &holds_.front();
    if (hold == nullptr) {
      return;
    }
    const double spare = spare_pitches * thread_.size->pitch;
    const double longest = joint_.length + floor().second - spare / 2;
    const double enough = hold->is_an_open_nut()
                              ? hold->span.to + spare
                              : std::min(hold->span.from + 1.5 * diameter(), hold->span.to);
    for (const double length : standard_lengths(thread_.size->series)) {
      if (length >= least_length(*hold) - tolerance_ && length <= longest) {
        joint_.better_length = length;
        if (length >= enough) {
          break;
        }
      }
    }
  }

  const Identity& screw_;
  const fasteners::MaleThread& thread_;
  std::vector<Neighbour> neighbours_;
  std::vector<Hold> holds_;
  const Hold* hold_ = nullptr;
  double tolerance_;
  ScrewedJoint& joint_;
};

// Whether a stretch of an axis comes within `radius` of a box, or may.
bool passes_near(const Box& box, const fasteners::Axis& axis, Span span, double radius) {
  for (int side = 0; side < 3 && !span.is_empty(); ++side) {
    const double low = box.min()[side] - radius - axis.origin[side];
    const double high = box.max()[side] + radius - axis.origin[side];
    if (const double rate = axis.direction[side]; std::abs(rate) > tolerance::coincidence) {
      span = span.within({std::min(low / rate, high / rate), std::max(low / rate, high / rate)});
    } else if (low > 0 || high < 0) {
      return false;
    }
  }
  return !span.is_empty();
}

}  // namespace

bool JointFinder::makes_a_joint(const Identity& part) {
  return (part.kind == PartKind::screw || part.kind == PartKind::stud) && part.male &&
         part.body != nullptr;
}

const Passage& JointFinder::passage_between(const Member& screw, const Member& other) const {
  const Identity& identity = surroundings_.catalogue().at(screw.occurrence);
  fasteners::Axis axis =
      transformed(other.world_from_part.inverse() * screw.world_from_part, identity.axis);
  const auto on_grid = [](const Vec3& vector, double grid) -> Vec3 {
    return (vector / grid).array().rint() * grid + 0.0;
  };
  axis = {on_grid(axis.origin, place_grid), on_grid(axis.direction, direction_grid_of_axes)};
  const std::uint64_t key = hash_bytes(
      to_bytes(screw.subject.id, identity.kind, other.subject.id, axis.origin, axis.direction));
  return remembered(known_->mutex, known_->passages, key, [&] {
    return passage_of(identity, *other.subject.model, {axis.origin, axis.direction.normalized()});
  });
}

ScrewedJoint JointFinder::joint_of(const Member& screw, const Shift& shift) const {
  const Identity& identity = surroundings_.catalogue().at(screw.occurrence);
  ScrewedJoint joint{.screw = screw.occurrence,
                     .designation = identity.designation,
                     .size = identity.male->size,
                     .axis = transformed(screw.world_from_part, identity.axis),
                     .length = identity.length(),
                     .head_diameter = identity.outside};
  const Span reach{identity.span.from - reach_behind(identity),
                   joint.length + reach_ahead(identity)};
  const double radius = std::max(identity.outside / 2, joint.size->major);
  Box region(joint.axis.at(reach.from));
  region.extend(joint.axis.at(reach.to));

  std::vector<Neighbour> neighbours;
  for (const Member& other : surroundings_.meeting(interference::widened(region, radius), shift)) {
    if (other.occurrence != screw.occurrence &&
        passes_near(other.box, transformed(other.world_from_part.inverse(), joint.axis), reach,
                    radius)) {
      // Another screw is never part of this one's joint.
      if (const Identity& its = surroundings_.catalogue().at(other.occurrence);
          !makes_a_joint(its)) {
        neighbours.push_back({other.occurrence, &its, &passage_between(screw, other)});
      }
    }
  }
  JointJudge judge(identity, std::move(neighbours), tolerance_, joint);
  judge.measure();
  judge.judge();
  return joint;
}

}  // namespace maquette::fitup
