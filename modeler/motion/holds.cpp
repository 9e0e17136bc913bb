#include "modeler/motion/holds.hpp"

#include "modeler/assembly/move.hpp"

#include <set>

namespace maquette::motion {
namespace {

using fasteners::PartKind;

// A shaft's box and that of its bore are no further apart than this.
constexpr double most_play_of_a_fit = 0.5;

// A group of more units than this is the product, and not something that is carried.
constexpr std::size_t most_carried = 2000;

class Attachment {
 public:
  Attachment(HoldGraph& graph, const Occurrences& nodes)
      : graph_(graph),
        mockup_(graph.surroundings().mockup()),
        tree_(mockup_.tree()),
        nodes_(nodes),
        is_moving_(cover(tree_, nodes)) {}

  Occurrences find() {
    choose_ground();
    add_fasteners();
    add_carried();
    return as_whole_subassemblies();
  }

 private:
  PartKind kind_of(Occurrence part) const {
    return graph_.surroundings().catalogue().at(part).kind;
  }
  double volume_of(Occurrence node) const { return mockup_.weight(tree_.use_of(node).part).volume; }
  bool stays(Occurrence unit) const { return unit == ground_ || held_by(tree_, unit, true); }

  void choose_ground() {
    double largest = -1;
    tree_.walk(0, [&](const assembly::Tree::Visit& at) {
      const double volume = mockup_.weight(at.use.part).volume;
      const bool may_be_larger =
          !tree_.has_fixed_uses() && !is_moving_[at.occurrence] && volume > largest;
      if (may_be_larger && mockup_.model(at.use.part) != nullptr) {
        largest = volume;
        ground_ = graph_.unit_of(at.occurrence);
      }
      return may_be_larger;
    });
  }

  void take(Occurrence unit) {
    if (!is_moving_[unit] && !stays(unit)) {
      std::fill(is_moving_.begin() + unit, is_moving_.begin() + tree_.end_of(unit), true);
      attached_.push_back(unit);
    }
  }

  // A nut or a washer that is moved by itself comes off its screw.
  void add_fasteners() {
    for (const Member& part : interference::members_under(mockup_, nodes_)) {
      for (const fitup::ScrewedJoint& joint : goes_on_a_screw(kind_of(part.occurrence))
                                                  ? std::vector<fitup::ScrewedJoint>()
                                                  : graph_.joints_through(part)) {
        take(graph_.unit_of(joint.screw));
        for (const fitup::ScrewedJoint::Layer& layer : joint.stack) {
          if (goes_on_a_screw(kind_of(layer.part))) {
            take(graph_.unit_of(layer.part));
          }
        }
      }
    }
  }

  // All that hangs together with `start` once the moving parts are gone. Empty if it reaches
  // something that stays.
  Occurrences group_from(Occurrence start) {
    Occurrences group{start};
    std::set<Occurrence> seen{start};
    for (std::size_t next = 0; next < group.size(); ++next) {
      for (const Occurrence unit : graph_.neighbours_of(group[next])) {
        if (!is_moving_[unit] && seen.insert(unit).second) {
          group.push_back(unit);
        }
      }
      const auto is_grounded = [&](Occurrence unit) {
        return grounded_.contains(unit) || stays(unit);
      };
      if (group.size() > most_carried ||
          std::any_of(group.begin() + static_cast<std::ptrdiff_t>(next), group.end(),
                      is_grounded)) {
        grounded_.merge(seen);
        return {};
      }
    }
    return group;
  }

  void add_carried() {
    Occurrences moving = nodes_;
    moving.insert(moving.end(), attached_.begin(), attached_.end());
    std::vector<Occurrences> groups;
    std::set<Occurrence> grouped;
    for (const Occurrence node : moving) {
      for (const Occurrence unit : graph_.neighbours_of(node)) {
        if (is_moving_[unit] || grouped.contains(unit) || grounded_.contains(unit)) {
          continue;
        }
        if (Occurrences group = group_from(unit); !group.empty()) {
          grouped.insert(group.begin(), group.end());
          groups.push_back(std::move(group));
        }
      }
    }

    // The ground may be in another machine altogether. Then the largest part here stays.
    if (grounded_.empty() && !groups.empty() && !tree_.has_fixed_uses()) {
      groups.erase(std::ranges::max_element(groups, {}, [&](const Occurrences& group) {
        return volume_of(
            std::ranges::max(group, {}, [&](Occurrence unit) { return volume_of(unit); }));
      }));
    }
    for (const Occurrences& group : groups) {
      std::ranges::for_each(group, [&](Occurrence unit) { take(unit); });
    }
  }

  bool moves_whole(Occurrence assembly) const {
    return assembly != 0 && !held_by(tree_, assembly, true) &&
           std::ranges::none_of(nodes_,
                                [&](Occurrence node) { return tree_.holds(assembly, node); }) &&
           std::ranges::all_of(interference::members_under(mockup_, {assembly}),
                               [&](const Member& part) { return is_moving_[part.occurrence]; });
  }

  Occurrences as_whole_subassemblies() const {
    Occurrences tops = attached_;
    for (Occurrence& top : tops) {
      while (moves_whole(tree_.parent_of(top))) {
        top = tree_.parent_of(top);
      }
    }
    return topmost_of(tree_, std::move(tops));
  }

  HoldGraph& graph_;
  const assembly::Mockup& mockup_;
  const assembly::Tree& tree_;
  const Occurrences& nodes_;
  std::vector<bool> is_moving_;
  std::optional<Occurrence> ground_;
  std::set<Occurrence>
      grounded_;  // Units that are known to hang together with something that stays.
  Occurrences attached_;
};

}  // namespace

bool HoldGraph::hold_each_other(const Member& a, const Member& b) {
  if (tester_(a, b, {tolerance_, 0, false}, progress_).kind != Kind::apart) {
    return true;
  }
  const auto passes_through = [&](const Member& screw, const Member& part) {
    return fitup::JointFinder::makes_a_joint(surroundings_.catalogue().at(screw.occurrence)) &&
           finder_.joint_of(screw).joins(part.occurrence);
  };
  return passes_through(a, b) || passes_through(b, a) ||
         std::ranges::any_of(cache_.mating_of(fitup::question_of(a, b).first, tolerance_).fits,
                             &fitup::Fit::holds);
}

Occurrences HoldGraph::neighbours_of(Occurrence node) {
  std::set<Occurrence> units;
  for (const Member& part : interference::members_under(surroundings_.mockup(), {node})) {
    for (const Member& other :
         surroundings_.meeting(interference::widened(part.world_box(), most_play_of_a_fit))) {
      const Occurrence unit = unit_of(other.occurrence);
      const assembly::Tree& tree = surroundings_.tree();
      if (!tree.holds(node, other.occurrence) && !tree.holds(unit, node) && !units.contains(unit) &&
          hold_each_other(part, other)) {
        units.insert(unit);
      }
    }
  }
  return {units.begin(), units.end()};
}

std::vector<fitup::ScrewedJoint> HoldGraph::joints_through(const Member& part) const {
  std::vector<fitup::ScrewedJoint> joints;
  for (const Member& screw : surroundings_.meeting(part.world_box())) {
    progress_.throw_if_cancelled();
    if (fitup::JointFinder::makes_a_joint(surroundings_.catalogue().at(screw.occurrence))) {
      if (fitup::ScrewedJoint joint = finder_.joint_of(screw); joint.joins(part.occurrence)) {
        joints.push_back(std::move(joint));
      }
    }
  }
  return joints;
}

Occurrences attached_to(HoldGraph& graph, const Occurrences& nodes) {
  return Attachment(graph, nodes).find();
}

Occurrences with_attached(HoldGraph& graph, Occurrences nodes) {
  std::ranges::copy(attached_to(graph, topmost_of(graph.surroundings().tree(), nodes)),
                    std::back_inserter(nodes));
  return nodes;
}

}  // namespace maquette::motion
