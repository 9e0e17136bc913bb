#include "modeler/mechanism/bonds.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/check/fitup/contact_faces.hpp"
#include "modeler/check/measure/distance.hpp"

#include <algorithm>
#include <set>

namespace maquette::mechanism {
namespace {

using fitup::Condition;
using interference::Member;

// Parts whose boxes are this near may guide or stop each other.
constexpr double neighbourly = 1;

// A shaft that is this much thicker than its bore is pressed in.
constexpr double least_interference = 0.004;

class Explorer {
 public:
  Explorer(motion::HoldGraph& graph, const Occurrences& wholes, std::optional<Occurrence> ground,
           Progress& progress)
      : graph_(graph),
        around_(graph.surroundings()),
        tree_(around_.tree()),
        wholes_(wholes.begin(), wholes.end()),
        ground_(ground),
        progress_(progress) {}

  Neighbourhood from(const Occurrences& seeds) {
    for (const Member& part : interference::members_under(around_.mockup(), seeds)) {
      reach(part.occurrence);
    }
    progress_.begin("Finding the joints");
    while (!waiting_.empty()) {
      spread(std::exchange(waiting_, {}));
    }
    std::ranges::sort(found_.bonds, {}, [](const Bond& bond) { return std::pair(bond.a, bond.b); });
    return std::move(found_);
  }

 private:
  Occurrence unit_of(Occurrence part) const {
    for (Occurrence node = part; node != 0; node = tree_.parent_of(node)) {
      if (wholes_.contains(node)) {
        return node;
      }
    }
    return graph_.unit_of(part);
  }

  bool is_a(Occurrence part, fasteners::PartKind kind) const {
    return graph_.kind_of_unit(part) == kind;
  }

  void reach(Occurrence part) {
    if (is_a_swept_volume(tree_.part_at(part))) {
      return;
    }
    const Occurrence unit = found_.units.try_emplace(part, unit_of(part)).first->second;
    if (unit != ground_ && reached_.insert(unit).second) {
      for (const Member& member : interference::members_under(around_.mockup(), {unit})) {
        if (unit_of(member.occurrence) == unit) {
          found_.units[member.occurrence] = unit;
          waiting_.push_back(member);
        }
      }
    }
  }

  // The rest of a moving subassembly goes along, even if it touches nothing.
  void reach_siblings(Occurrence part) {
    const Occurrence parent = tree_.parent_of(unit_of(part));
    if (parent != 0 && ground_ && !tree_.holds(parent, *ground_) && opened_.insert(parent).second) {
      for (const Member& sibling : interference::members_under(around_.mockup(), {parent})) {
        reach(sibling.occurrence);
      }
    }
  }

  Bond bond_of(const Member& a, const Member& b) const {
    fitup::Cache& cache = graph_.cache();
    const Pose a_from_b = a.world_from_part.inverse() * b.world_from_part;
    Bond bond{a.occurrence, b.occurrence};
    for (const fitup::Fit& fit :
         fits_between(cache.features_of(a.subject), cache.features_of(b.subject), a_from_b)) {
      const Axis axis = transformed(a.world_from_part, Axis{fit.middle, fit.axis});
      bond.mates.push_back(
          {{Condition::Kind::fits, axis.origin, axis.direction, fit.shaft, fit.clearance()},
           (fit.shaft_is_a ? a : b).occurrence,
           fit.spare_length,
           !fit.holds()});
      bond.is_tight = bond.is_tight || fit.clearance() < -least_interference;
    }
    for (const Condition& condition : conditions_between(a, b, graph_.tolerance(), cache)) {
      if (condition.kind != Condition::Kind::fits) {
        bond.mates.push_back({condition});
      }
    }

    // A bearing that is drawn as one body turns within itself, however tightly it is seated.
    using enum fasteners::PartKind;
    bond.is_tight = bond.is_tight && !is_a(a.occurrence, bearing) && !is_a(b.occurrence, bearing);
    bond.touches =
        !bond.mates.empty() || measure::least_gap(a.subject.model->bodies, b.subject.model->bodies,
                                                  a_from_b, graph_.tolerance());
    const Vec3 shared = interference::widened(a.world_box(), graph_.tolerance())
                            .intersection(b.world_box())
                            .sizes()
                            .cwiseMax(0);
    bond.area =
        std::max({shared.x() * shared.y(), shared.y() * shared.z(), shared.z() * shared.x()});
    return bond;
  }

  // A screw guides all that it passes through, whatever the holes are like.
  void add_screw(const fitup::ScrewedJoint& joint) {
    for (const fitup::ScrewedJoint::Layer& layer : joint.stack) {
      if (unit_of(layer.part) == unit_of(joint.screw)) {
        continue;
      }
      const Vec3 middle = joint.axis.at((layer.span.from + layer.span.to) / 2);
      const Mate passes{{Condition::Kind::fits, middle, joint.axis.direction, joint.size->major},
                        joint.screw,
                        0,
                        false,
                        true};
      const Mate clamps{
          {Condition::Kind::against, middle, joint.axis.direction}, joint.screw, 0, false, true};
      const bool is_held =
          layer.part == joint.holder && !is_a(layer.part, fasteners::PartKind::bearing);
      found_.bonds.push_back({joint.screw, layer.part, {passes, clamps}, true, is_held});
      screwed_.insert(std::minmax(joint.screw, layer.part));
      reach(layer.part);
    }
  }

  void add_screws_among(std::span<const std::pair<Member, Member>> pairs) {
    std::vector<Member> screws;
    for (const auto& [part, other] : pairs) {
      for (const Member* one : {&part, &other}) {
        if (fitup::JointFinder::makes_a_joint(around_.catalogue().at(one->occurrence)) &&
            seen_screws_.insert(one->occurrence).second) {
          screws.push_back(*one);
        }
      }
    }
    std::vector<fitup::ScrewedJoint> joints(screws.size());
    in_parallel(screws.size(), 0,
                [&](std::size_t at) { joints[at] = graph_.joint_of(screws[at]); });
    for (const fitup::ScrewedJoint& joint : joints) {
      reach(joint.screw);
      add_screw(joint);
    }
  }

  // A part that a flat face has led to and that lies on the ground, such as a floor, is not gone
  // through. All that stands on it would be reached next.
  bool lies_on_the_ground(Occurrence part) {
    if (!ground_ || reached_.contains(unit_of(part))) {
      return false;
    }
    if (!ground_parts_) {
      ground_parts_.emplace(around_.mockup(), Occurrences{*ground_});
    }
    const Member own = around_.member(part);
    for (const Member& other :
         ground_parts_->meeting(interference::widened(own.world_box(), graph_.tolerance()))) {
      if (Bond bond = bond_of(own, other); bond.touches && unit_of(other.occurrence) == ground_) {
        found_.units.insert({{part, unit_of(part)}, {other.occurrence, *ground_}});
        if (paired_.insert(std::minmax(part, other.occurrence)).second) {
          found_.bonds.push_back(std::move(bond));
        }
        return true;
      }
    }
    return false;
  }

  void spread(const std::vector<Member>& parts) {
    std::vector<std::pair<Member, Member>> pairs;
    for (const Member& part : parts) {
      progress_.throw_if_cancelled();
      reach_siblings(part.occurrence);
      for (const Member& other :
           around_.meeting(interference::widened(part.world_box(), neighbourly))) {
        if (!is_a_swept_volume(tree_.part_at(other.occurrence)) &&
            unit_of(other.occurrence) != found_.units.at(part.occurrence) &&
            paired_.insert(std::minmax(part.occurrence, other.occurrence)).second) {
          pairs.emplace_back(part, other);
        }
      }
    }
    add_screws_among(pairs);
    std::erase_if(pairs, [&](const auto& pair) {
      return screwed_.contains(std::minmax(pair.first.occurrence, pair.second.occurrence));
    });

    std::vector<Bond> bonds(pairs.size());
    in_parallel(pairs.size(), 0, [&](std::size_t at) {
      progress_.throw_if_cancelled();
      bonds[at] = bond_of(pairs[at].first, pairs[at].second);
    });
    for (Bond& bond : bonds) {
      // A block between the flanks of a guide has faces that look two ways.
      const bool may_guide = std::ranges::any_of(bond.mates, [&](const Mate& mate) {
        return mate.kind != Condition::Kind::against ||
               !mate.direction.isApprox(bond.mates.front().direction, tolerance::edge_noise);
      });
      if (may_guide || (bond.touches && !lies_on_the_ground(bond.b))) {
        reach(bond.b);
      }
      found_.units.try_emplace(bond.b, unit_of(bond.b));
      found_.bonds.push_back(std::move(bond));
    }
  }

  motion::HoldGraph& graph_;
  const fitup::Surroundings& around_;
  const assembly::Tree& tree_;
  std::set<Occurrence> wholes_;
  std::optional<Occurrence> ground_;
  Progress& progress_;
  std::optional<interference::PartSet> ground_parts_;
  Neighbourhood found_;
  std::vector<Member> waiting_;
  std::set<Occurrence> reached_;  // The units whose neighbours are looked at.
  std::set<Occurrence> opened_;   // The subassemblies all of whose parts have been reached.
  std::set<Occurrence> seen_screws_;
  std::set<std::pair<Occurrence, Occurrence>> paired_;
  std::set<std::pair<Occurrence, Occurrence>> screwed_;
};

}  // namespace

Neighbourhood neighbourhood_of(motion::HoldGraph& graph, const Occurrences& seeds,
                               const Occurrences& wholes, std::optional<Occurrence> ground,
                               Progress& progress) {
  return Explorer(graph, wholes, ground, progress).from(seeds);
}

}  // namespace maquette::mechanism
