#include "modeler/motion/ties.hpp"

#include <set>

namespace maquette::motion {
namespace {

using fasteners::Axis;
using fasteners::Span;

// Two axes are parallel if the sine of their angle is below this, which is about half a degree.
constexpr double parallel_sine = 0.01;

// A joint survives a shift of this much, even where it has no play.
constexpr double least_play = 0.05;

// A hole belongs to a part that comes this near to it along its axis.
constexpr double most_gap_to_a_hole = 1;

// A hole is there for a shaft, or lines up with another hole, if their axes are within this share
// of its diameter.
constexpr double centred_share = 0.15;

bool are_parallel(const Vec3& one, const Vec3& other) {
  return one.cross(other).norm() < parallel_sine;
}

Bore bore_of(const fitup::Hole& hole, const Pose& world_from_part) {
  return {transformed(world_from_part, Axis{hole.start, hole.axis}), hole.depth, hole.diameter,
          world_from_part.linear * hole.slot};
}

Span span_on(const Axis& axis, const Vec3& one, const Vec3& other) {
  const auto [from, to] = std::minmax({axis.height_of(one), axis.height_of(other)});
  return {from, to};
}

class TieFinder {
 public:
  TieFinder(HoldGraph& graph, const Occurrences& movers)
      : graph_(graph),
        surroundings_(graph.surroundings()),
        parts_(interference::members_under(surroundings_.mockup(), movers)),
        tops_(topmost_of(surroundings_.tree(), movers)) {}

  std::vector<Tie> find() {
    std::map<Occurrence, Member> screws;
    std::vector<std::pair<Member, Member>> across_the_border;
    for (const Member& part : parts_) {
      for (const Member& other :
           surroundings_.meeting(interference::widened(part.world_box(), most_gap_to_a_hole))) {
        if (moves(other.occurrence)) {
          continue;
        }
        across_the_border.emplace_back(part, other);
        for (const Member& one : {part, other}) {
          if (is_a_screw(one.occurrence)) {
            screws.emplace(one.occurrence, one);
          }
        }
      }
    }
    for (const auto& [occurrence, screw] : screws) {
      add_screw(graph_.joint_of(screw));
    }
    for (const auto& [mover, stayer] : across_the_border) {
      if (!is_a_screw(mover.occurrence) && !is_a_screw(stayer.occurrence)) {
        add_fits(mover, stayer);
        add_passages(mover, stayer);
      }
    }
    return std::move(ties_);
  }

 private:
  bool moves(Occurrence part) const {
    const auto after = std::ranges::upper_bound(tops_, part);
    return after != tops_.begin() && surroundings_.tree().holds(*std::prev(after), part);
  }

  bool is_a_screw(Occurrence part) const {
    return fitup::JointFinder::makes_a_joint(surroundings_.catalogue().at(part));
  }

  bool can_be_drilled(const Member& part) const {
    return !surroundings_.catalogue().bought_holder(part.occurrence) &&
           surroundings_.tree().part_at(part.occurrence).problem.empty();
  }

  void add_screw(const fitup::ScrewedJoint& joint) {
    const bool screw_moves = moves(joint.screw);
    for (const fitup::ScrewedJoint::Layer& layer : joint.stack) {
      if (moves(layer.part) == screw_moves) {
        continue;
      }
      const Member part = surroundings_.member(layer.part);
      std::vector<Bore> bores = bores_around(part, joint.axis, graph_.cache());
      std::erase_if(bores, [&](const Bore& bore) {
        return span_on(joint.axis, bore.axis.origin, bore.axis.at(bore.depth))
            .within(layer.span)
            .is_empty();
      });
      const bool can_follow = screw_moves && !bores.empty() && can_be_drilled(part);
      if (bores.empty()) {
        bores.push_back({{joint.axis.at(layer.span.from), joint.axis.direction},
                         layer.span.length(),
                         joint.size->major});
      }
      for (const Bore& bore : bores) {
        ties_.push_back({Tie::Kind::screw,
                         screw_moves ? joint.screw : layer.part,
                         screw_moves ? layer.part : joint.screw,
                         {joint.axis.at(joint.axis.height_of(bore.middle())), joint.axis.direction},
                         bore,
                         (bore.diameter - joint.size->major) / 2,
                         screw_moves,
                         can_follow});
      }
      if (can_follow) {
        screwed_to_.insert(layer.part);
      }
    }
  }

  void add_fits(const Member& mover, const Member& stayer) {
    const auto [question, is_swapped] = fitup::question_of(mover, stayer);
    const Pose& world_from_a = (is_swapped ? stayer : mover).world_from_part;
    for (const fitup::Fit& fit : graph_.cache().mating_of(question, graph_.tolerance()).fits) {
      if (fit.holds()) {
        const Axis axis = transformed(world_from_a, Axis{fit.middle, fit.axis});
        ties_.push_back({Tie::Kind::fit,
                         mover.occurrence,
                         stayer.occurrence,
                         axis,
                         {axis, 0, fit.hole},
                         fit.clearance() / 2,
                         fit.shaft_is_a != is_swapped});
      }
    }
  }

  // Whether a part has a shaft in a hole, or with `or_a_bore` a like hole in line with it.
  bool is_centred_on(const Member& part, const Bore& bore, bool or_a_bore) const {
    return std::ranges::any_of(
        graph_.cache().features_of(part.subject).rounds, [&](const fitup::Round& round) {
          const Axis axis = transformed(part.world_from_part, Axis{round.start, round.axis});
          const double reach = or_a_bore ? most_gap_to_a_hole : 0;
          const bool suits = round.is_bore ? or_a_bore && round.diameter < 2 * bore.diameter &&
                                                 2 * round.diameter > bore.diameter
                                           : round.diameter < 1.3 * bore.diameter;
          return suits && are_parallel(axis.direction, bore.axis.direction) &&
                 bore.way_to_axis(axis.origin).norm() < centred_share * bore.diameter &&
                 !span_on(bore.axis, axis.origin, axis.at(round.length))
                      .within({-reach, bore.depth + reach})
                      .is_empty();
        });
  }

  // A hole that serves a part that stays, too, has to stay.
  bool serves_a_stayer(const Bore& bore, Occurrence owner) const {
    const Box box = Box(bore.axis.origin).extend(bore.axis.at(bore.depth));
    return std::ranges::any_of(
        surroundings_.meeting(interference::widened(box, bore.diameter / 2)),
        [&](const Member& other) {
          return other.occurrence != owner && !moves(other.occurrence) &&
                 (is_a_screw(other.occurrence)
                      ? graph_.joint_of(other).axis.radius_of(bore.middle()) < bore.diameter / 2
                      : is_centred_on(other, bore, false));
        });
  }

  // The other holes of a part that the movers are screwed to: those of a spigot, a shaft or a
  // dowel.
  void add_passages(const Member& mover, const Member& stayer) {
    if (!screwed_to_.contains(stayer.occurrence)) {
      return;
    }
    for (const fitup::Hole& hole : graph_.cache().features_of(stayer.subject).holes) {
      const Bore bore = bore_of(hole, stayer.world_from_part);
      const auto is_taken = [&](const Tie& tie) {
        return tie.can_follow && tie.stayer == stayer.occurrence &&
               tie.bore.axis.origin == bore.axis.origin;
      };
      if (!is_centred_on(mover, bore, true) || std::ranges::any_of(ties_, is_taken) ||
          serves_a_stayer(bore, stayer.occurrence)) {
        continue;
      }
      const auto fit = std::ranges::find_if(ties_, [&](const Tie& tie) {
        return tie.kind == Tie::Kind::fit && tie.stayer == stayer.occurrence && !tie.can_follow &&
               tie.shaft_moves && bore.way_to_axis(tie.shaft.origin).norm() < bore.diameter / 2;
      });
      Tie& tie = fit != ties_.end() ? *fit
                                    : ties_.emplace_back(Tie{Tie::Kind::passage,
                                                             mover.occurrence,
                                                             stayer.occurrence,
                                                             {bore.middle(), bore.axis.direction}});
      tie.bore = bore;
      tie.can_follow = true;
    }
  }

  HoldGraph& graph_;
  const fitup::Surroundings& surroundings_;
  std::vector<Member> parts_;
  Occurrences tops_;
  std::set<Occurrence> screwed_to_;
  std::vector<Tie> ties_;
};

}  // namespace

Vec3 Bore::way_to_axis(const Vec3& point) const {
  const Vec3 off = across(point - axis.origin, axis.direction);
  return slot.isZero(0)
             ? Vec3(-off)
             : Vec3(std::clamp(off.dot(slot) / slot.squaredNorm(), -1.0, 1.0) * slot - off);
}

std::vector<Bore> bores_around(const Member& part, const Axis& line, fitup::Cache& cache) {
  std::vector<Bore> bores;
  for (const fitup::Hole& hole : cache.features_of(part.subject).holes) {
    const Bore bore = bore_of(hole, part.world_from_part);
    if (are_parallel(bore.axis.direction, line.direction) &&
        bore.way_to_axis(line.at(line.height_of(bore.middle()))).norm() < bore.diameter / 2) {
      bores.push_back(bore);
    }
  }
  return bores;
}

std::vector<Tie> ties_of(HoldGraph& graph, const Occurrences& movers) {
  return TieFinder(graph, movers).find();
}

bool Aftermath::is_in_a_new_hole(Occurrence part, const Vec3& point) const {
  // A screw is up to a quarter wider than the hole that is tapped for it.
  constexpr double widest_thread = 1.25;
  return std::ranges::any_of(holes, [&](const FollowingHole& hole) {
    const double height = hole.bore.axis.height_of(point);
    return hole.part == part && height > 0 && height < hole.bore.depth &&
           hole.bore.way_to_axis(point - hole.by).norm() < widest_thread * hole.bore.diameter / 2;
  });
}

Aftermath aftermath_of(std::span<const Tie> ties, const Pose& motion, bool holes_follow) {
  Aftermath aftermath;
  std::set<std::pair<Occurrence, Occurrence>> listed;
  for (const Tie& tie : ties) {
    // The shaft is looked at from the hole, whichever of the two moves.
    const Axis now = transformed(tie.shaft_moves ? motion : motion.inverse(), tie.shaft);
    const Vec3 shift = now.origin - tie.shaft.origin;
    const Vec3 sideways = across(shift, tie.shaft.direction);
    const bool is_level = are_parallel(now.direction, tie.shaft.direction) &&
                          now.direction.dot(tie.shaft.direction) > 0;
    const bool is_lifted = tie.kind != Tie::Kind::fit && (shift - sideways).norm() > least_play;
    const bool is_off =
        tie.bore.way_to_axis(now.origin).norm() >
        std::max({tie.play, least_play, tie.bore.way_to_axis(tie.shaft.origin).norm()}) +
            tolerance::figure;

    // A slot is there to be slid in, so it follows only a screw that leaves it.
    if (holes_follow && tie.can_follow && is_level && !is_lifted &&
        (tie.bore.slot.isZero(0) ? sideways.norm() > tolerance::edge_noise : is_off)) {
      aftermath.holes.push_back({tie.stayer, tie.bore, sideways});
    } else if (tie.kind != Tie::Kind::passage && (!is_level || is_lifted || is_off) &&
               listed
                   .insert(tie.kind == Tie::Kind::screw ? std::pair(tie.screw(), tie.screw())
                                                        : std::pair(tie.mover, tie.stayer))
                   .second) {
      aftermath.broken.push_back(tie);
    }
  }
  return aftermath;
}

double stand_off_of(std::span<const Tie> ties, const Vec3& point, const Vec3& normal) {
  double least = infinity;
  for (const Tie& tie : ties) {
    if (tie.kind == Tie::Kind::screw && tie.shaft_moves &&
        are_parallel(tie.shaft.direction, normal)) {
      const Span span =
          span_on({point, normal}, tie.bore.axis.origin, tie.bore.axis.at(tie.bore.depth));
      least = std::min(least, span.to > 0 ? std::max(span.from, 0.0) : infinity);
    }
  }
  return least < infinity ? least : 0;
}

}  // namespace maquette::motion
