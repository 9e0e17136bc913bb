// Parts are joined into links from the surest reason to the least sure: what the user says; threads
// and press fits; idle pins and bushes; faces that leave no freedom; mere touch; and last the
// freedoms that the linkage turns out not to need.
#include "modeler/mechanism/finding.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/base/error.hpp"
#include "modeler/mechanism/given.hpp"
#include "modeler/mechanism/idlers.hpp"
#include "modeler/mechanism/pruning.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

struct Request {
  Given given;
  std::optional<Occurrence> ground;
  std::vector<JointName> apart;  // The pairs of nodes that are to move against each other.
  Occurrences named;             // All nodes that are named.
};

Request request_of(const assembly::Mockup& mockup, const Setup& setup,
                   std::span<const JointName> driven) {
  const assembly::Tree& tree = mockup.tree();
  Request request{given_in(setup, mockup), setup.ground, {driven.begin(), driven.end()}};
  for (const GivenCoupling& coupling : setup.couplings) {
    request.apart.insert(request.apart.end(), {coupling.first, coupling.second});
  }
  for (const GivenJoint& joint : request.given.joints) {
    request.named.insert(request.named.end(), {joint.name.node, joint.name.base});
    if (joint.kind != JointKind::fixed) {
      request.apart.push_back(joint.name);
    }
  }
  for (const JointName& name : request.apart) {
    if (name.node == name.base || name.node == 0 || name.base == 0) {
      throw Error("{} cannot move against {}. Name a part on each side of the joint.",
                  tree.path_of(name.node),
                  name.node == name.base ? "itself" : tree.path_of(name.base));
    }
    request.named.insert(request.named.end(), {name.node, name.base});
  }
  std::ranges::sort(request.named);
  request.named.erase(std::ranges::unique(request.named).begin(), request.named.end());
  return request;
}

class Finder {
 public:
  Finder(motion::HoldGraph& graph, Request request, const Neighbourhood& neighbourhood,
         const Progress& progress)
      : graph_(graph),
        mockup_(graph.surroundings().mockup()),
        tree_(mockup_.tree()),
        request_(std::move(request)),
        neighbourhood_(neighbourhood),
        clusters_(neighbourhood),
        reader_(graph, neighbourhood, clusters_, progress),
        progress_(progress) {}

  Mechanism find() {
    take_what_is_given();
    for (const Bond& bond : neighbourhood_.bonds) {
      if (bond.is_tight) {
        clusters_.join(clusters_.of(bond.a), clusters_.of(bond.b));
      }
    }
    seat_shafts_of_bearings(graph_, neighbourhood_, clusters_);
    settle();
    while (join_what_only_touches()) {
      settle();
    }
    if (join_what_driven_shafts_carry()) {
      settle();
    }
    std::vector<Reading> readings = all_readings();
    while (prune(readings, clusters_, progress_)) {
      settle();
      readings = all_readings();
    }
    return assemble(readings);
  }

 private:
  std::optional<Cluster> ground_cluster() {
    return request_.ground ? std::optional(clusters_.of(*request_.ground)) : std::nullopt;
  }

  double volume_of(Occurrence part) const { return mockup_.weight(tree_.use_of(part).part).volume; }

  void take_what_is_given() {
    for (const Occurrence node : request_.named) {
      if (!clusters_.has(node)) {
        throw Error("{} has no geometry of its own, so it is on no side of a joint.",
                    tree_.path_of(node));
      }
    }
    for (const GivenJoint& joint : request_.given.joints) {
      if (joint.kind == JointKind::fixed && !is_overruled(joint)) {
        clusters_.join(clusters_.of(joint.name.node), clusters_.of(joint.name.base));
      }
    }
    for (const JointName& name : request_.apart) {
      clusters_.keep_apart(name.node, name.base);
    }
    for (const auto& [part, unit] : neighbourhood_.units) {
      if (tree_.has_fixed_uses() && held_by(tree_, part, true)) {
        request_.ground = request_.ground.value_or(part);
        clusters_.join(clusters_.of(part), *ground_cluster());
      }
    }
  }

  // A joint of the setup comes before one of the process tree between the same nodes.
  bool is_overruled(const GivenJoint& joint) const {
    return &*std::ranges::find_if(request_.given.joints, [&](const GivenJoint& other) {
      return other.name.is_between(joint.name.node, joint.name.base);
    }) != &joint;
  }

  void settle() {
    for (bool has_joined = true; has_joined;) {
      has_joined = absorb_idlers(graph_, clusters_, request_.named, request_.ground);
      for (const Reading& reading : has_joined ? std::vector<Reading>() : found_readings()) {
        if (reading.joint.kind == JointKind::fixed) {
          has_joined = clusters_.join(reading.joint.a, reading.joint.b) || has_joined;
        }
      }
    }
  }

  std::vector<Reading> found_readings() {
    std::vector<Reading> readings;
    for (const Meeting& meeting : clusters_.meetings()) {
      if (std::ranges::any_of(meeting.bonds, &Bond::touches)) {
        readings.push_back(reader_.read(meeting));
      }
    }
    return readings;
  }

  // With what is given in the place of what is found.
  std::vector<Reading> all_readings() {
    std::vector<Reading> readings = found_readings();
    for (Reading& reading : readings) {
      if (clusters_.are_kept_apart(reading.joint.a, reading.joint.b) &&
          (reading.joint.kind < JointKind::planar || reading.joint.kind == JointKind::fixed)) {
        reading.trust = Trust::guided;
      }
    }
    for (const GivenJoint& given : request_.given.joints) {
      const Cluster a = clusters_.of(given.name.base);
      const Cluster b = clusters_.of(given.name.node);
      auto found = std::ranges::find_if(readings, [&](const Reading& reading) {
        return std::minmax({reading.joint.a, reading.joint.b}) == std::minmax({a, b});
      });
      if (a == b || (found != readings.end() && found->joint.is_given)) {
        continue;
      }
      if (found == readings.end()) {
        const Axis between{mockup_.world_box(given.name.node).center()};
        found = readings.insert(found, {{.kind = JointKind::none, .axis = between}});
      }
      found->joint.a = a;
      found->joint.b = b;
      found->joint.part_a = given.name.base;
      found->joint.part_b = given.name.node;
      found->trust = Trust::guided;
      found->slides_far = found->slides_far || given.kind;
      correct(found->joint, given, tree_);
    }
    return readings;
  }

  // Whatever no joint ties to a mechanism goes with what it lies on: first in its own subassembly,
  // then with the ground, and then where it has the most support.
  bool join_what_only_touches() {
    Sets jointed(clusters_.count());
    std::vector<Reading> touching;
    for (Reading& reading : all_readings()) {
      if (reading.trust == Trust::touch) {
        touching.push_back(std::move(reading));
      } else {
        jointed.join(reading.joint.a, reading.joint.b);
      }
    }
    const std::optional<Cluster> ground = ground_cluster();
    std::map<std::pair<Cluster, Cluster>, std::size_t> depths;
    for (const Meeting& meeting : clusters_.meetings()) {
      for (const Bond* bond : meeting.bonds) {
        std::size_t& depth = depths[{meeting.a, meeting.b}];
        depth = std::max(
            depth, bond->touches ? tree_.route(tree_.common_holder(bond->a, bond->b)).size() : 0);
      }
    }
    std::ranges::stable_sort(touching, std::greater(), [&](const Reading& reading) {
      const Joint& joint = reading.joint;
      return std::tuple(depths[{joint.a, joint.b}], joint.a == ground || joint.b == ground,
                        reading.area);
    });

    bool has_joined = false;
    for (const Reading& reading : touching) {
      const Joint& joint = reading.joint;
      if (jointed.leader_of(joint.a) != jointed.leader_of(joint.b) &&
          clusters_.join(joint.a, joint.b)) {
        jointed.join(joint.a, joint.b);
        has_joined = true;
      }
    }
    return has_joined || join_what_floats(jointed);
  }

  // What touches nothing goes with the nearest part of its subassembly.
  bool join_what_floats(Sets& jointed) {
    std::map<std::uint32_t, std::pair<Occurrence, Occurrence>> extents;  // First and last part.
    for (const auto& [part, unit] : neighbourhood_.units) {
      extents.try_emplace(jointed.leader_of(clusters_.of(part)), part, part).first->second.second =
          part;
    }
    for (const Occurrence node : request_.named) {
      extents.erase(jointed.leader_of(clusters_.of(node)));
    }

    bool has_joined = false;
    for (const auto& [group, extent] : extents) {
      const Occurrence part = extent.first;
      const Occurrence holder =
          part == extent.second ? tree_.parent_of(part) : tree_.common_holder(part, extent.second);
      const Box box = mockup_.world_box(part);
      std::optional<std::pair<double, Occurrence>> nearest;
      for (auto other = neighbourhood_.units.lower_bound(holder);
           holder != 0 && !(request_.ground && tree_.holds(holder, *request_.ground)) &&
           other != neighbourhood_.units.end() && tree_.holds(holder, other->first);
           ++other) {
        if (jointed.leader_of(clusters_.of(other->first)) != jointed.leader_of(group)) {
          const Box others = mockup_.world_box(other->first);
          const std::pair own(box.exteriorDistance(others), other->first);
          nearest = std::min(nearest.value_or(own), own);
        }
      }
      if (nearest && clusters_.join(clusters_.of(part), clusters_.of(nearest->second))) {
        jointed.join(group, clusters_.of(nearest->second));
        has_joined = true;
      }
    }
    return has_joined;
  }

  // A plain shaft that is driven takes along what sits on it, or else driving it would move
  // nothing.
  bool join_what_driven_shafts_carry() {
    std::vector<std::pair<Cluster, Cluster>> carried;
    const std::vector<Reading> readings = all_readings();
    for (const JointName& name : request_.apart) {
      const Cluster shaft = clusters_.of(name.node);
      std::vector<const Joint*> own;
      for (const Reading& reading : readings) {
        if (reading.trust != Trust::touch &&
            (reading.joint.a == shaft || reading.joint.b == shaft)) {
          own.push_back(&reading.joint);
        }
      }
      const bool has_one_axis = std::ranges::all_of(own, [&](const Joint* joint) {
        const Axis& axis = own.front()->axis;
        return joint->diameter > 0 && joint->kind != JointKind::ball &&
               axis.direction.cross(joint->axis.direction).norm() < evened_sine &&
               axis.radius_of(joint->axis.origin) < joint->diameter / 2;
      });
      if (own.size() > 1 && has_one_axis &&
          is_round(graph_, clusters_.parts_of(shaft), own.front()->axis)) {
        for (const Joint* joint : own) {
          carried.emplace_back(joint->a, joint->b);
        }
      }
    }
    return std::ranges::count_if(carried, [&](const auto& pair) {
             return clusters_.join(pair.first, pair.second);
           }) > 0;
  }

  Occurrence chief_of(std::span<const Occurrence> parts) const {
    return std::ranges::max(parts, {}, [&](Occurrence part) {
      return std::pair(!graph_.surroundings().catalogue().at(part).is_bought, volume_of(part));
    });
  }

  // The part of a link that a joint is in: the largest that bears in it or holds its pin.
  Occurrence part_at(const Joint& joint, Cluster cluster) {
    const auto is_own = [&](Occurrence part) { return clusters_.of(part) == cluster; };
    Occurrences parts;
    std::ranges::copy_if(joint.parts, std::back_inserter(parts), is_own);
    for (const Bond& bond : neighbourhood_.bonds) {
      const bool is_on_the_axis = std::ranges::any_of(bond.mates, [&](const Mate& mate) {
        return mate.kind == fitup::Condition::Kind::fits &&
               joint.axis.radius_of(mate.point) < joint.diameter / 2;
      });
      if (is_on_the_axis && is_own(bond.a) && is_own(bond.b) &&
          (std::ranges::binary_search(joint.parts, bond.a) ||
           std::ranges::binary_search(joint.parts, bond.b))) {
        parts.insert(parts.end(), {bond.a, bond.b});
      }
    }
    return chief_of(parts.empty() ? clusters_.parts_of(cluster) : parts);
  }

  // The ground comes first, and then the links that have joints, the largest first. All else is the
  // ground's.
  std::vector<std::uint32_t> number_links(std::span<const Reading> readings, Mechanism& mechanism) {
    std::map<Cluster, double> volumes;
    for (const Reading& reading : readings) {
      for (const Cluster cluster : {reading.joint.a, reading.joint.b}) {
        if (volumes.try_emplace(cluster).second) {
          for (const Occurrence part : clusters_.parts_of(cluster)) {
            volumes[cluster] += volume_of(part);
          }
        }
      }
    }
    for (const JointName& name : request_.apart) {
      volumes.insert({{clusters_.of(name.node), 0}, {clusters_.of(name.base), 0}});
    }
    if (request_.ground) {
      volumes[*ground_cluster()] = infinity;
    }
    std::vector<std::pair<Cluster, double>> ranked(volumes.begin(), volumes.end());
    std::ranges::stable_sort(ranked, std::greater(), &std::pair<Cluster, double>::second);

    std::vector<std::uint32_t> numbers(clusters_.count());
    mechanism.links.resize(std::max<std::size_t>(ranked.size(), 1));
    for (std::uint32_t number = 0; number < ranked.size(); ++number) {
      numbers[ranked[number].first] = number;
      mechanism.links[number].chief = chief_of(clusters_.parts_of(ranked[number].first));
    }
    for (const auto& [part, unit] : neighbourhood_.units) {
      const std::uint32_t number = mechanism.links_of_parts[part] = numbers[clusters_.of(part)];
      mechanism.links[number].parts.push_back(part);
    }
    return numbers;
  }

  Mechanism assemble(std::vector<Reading>& readings) {
    std::erase_if(readings, [](const Reading& reading) {
      return reading.trust == Trust::touch || reading.joint.kind == JointKind::none;
    });
    Mechanism mechanism;
    const std::vector<std::uint32_t> numbers = number_links(readings, mechanism);

    // A joint's first link is the one with fewer joints between it and the ground.
    std::vector<std::size_t> depths(mechanism.links.size(), readings.size());
    depths[0] = 0;
    for (bool has_changed = true; std::exchange(has_changed, false);) {
      for (const Reading& reading : readings) {
        std::size_t& one = depths[numbers[reading.joint.a]];
        std::size_t& other = depths[numbers[reading.joint.b]];
        if (std::max(one, other) > std::min(one, other) + 1) {
          one = std::min(one, other + 1);
          other = std::min(other, one + 1);
          has_changed = true;
        }
      }
    }
    const auto rank_of = [&](Cluster cluster) {
      return std::pair(depths[numbers[cluster]], numbers[cluster]);
    };
    for (Reading& reading : readings) {
      Joint& joint = reading.joint;
      if (!joint.is_given) {
        if (rank_of(joint.a) > rank_of(joint.b)) {
          std::swap(joint.a, joint.b);
        }
        joint.part_a = part_at(joint, joint.a);
        joint.part_b = part_at(joint, joint.b);
      }
      joint.a = numbers[joint.a];
      joint.b = numbers[joint.b];
      mechanism.joints.push_back(std::move(joint));
    }
    std::ranges::stable_sort(mechanism.joints, {}, [](const Joint& joint) {
      return std::pair(joint.part_b, joint.part_a);
    });
    return mechanism;
  }

  motion::HoldGraph& graph_;
  const assembly::Mockup& mockup_;
  const assembly::Tree& tree_;
  Request request_;
  const Neighbourhood& neighbourhood_;
  Clusters clusters_;
  JointReader reader_;
  const Progress& progress_;
};

void add_couplings(Mechanism& mechanism, const Setup& setup, const Given& given,
                   const fitup::Surroundings& around) {
  const assembly::Tree& tree = around.tree();
  for (const GivenCoupling& coupling : setup.couplings) {
    const auto is_locked = [&](const JointName& name) {
      return mechanism.link_of(tree, name.node) == mechanism.link_of(tree, name.base);
    };
    if (!is_locked(coupling.first) && !is_locked(coupling.second)) {
      mechanism.couplings.push_back({coupling.kind, mechanism.value_of(tree, coupling.first),
                                     mechanism.value_of(tree, coupling.second), coupling.ratio});
    }
  }
  for (const Coupling& proposal :
       given.gears.empty() ? std::vector<Coupling>() : gear_proposals(mechanism, around)) {
    const auto turns = [&](Occurrence node) {
      return std::ranges::any_of(std::array{proposal.first, proposal.second},
                                 [&](const auto& turn) {
                                   const Joint& joint = mechanism.joints[turn.joint];
                                   return mechanism.link_of(tree, node) == joint.a ||
                                          mechanism.link_of(tree, node) == joint.b;
                                 });
    };
    if (std::ranges::any_of(given.gears, [&](const auto& pair) {
          return turns(pair.first) && turns(pair.second);
        })) {
      mechanism.couplings.push_back(proposal);
    }
  }
}

}  // namespace

Mechanism find_mechanism(motion::HoldGraph& graph, const Setup& setup, const Occurrences& nodes,
                         std::span<const JointName> driven, Progress& progress) {
  const assembly::Mockup& mockup = graph.surroundings().mockup();
  Request request = request_of(mockup, setup, driven);
  Occurrences wholes = request.named;
  Occurrences seeds = nodes;
  std::ranges::copy_if(wholes, std::back_inserter(seeds),
                       [&](Occurrence node) { return node != request.ground; });
  if (request.ground) {
    wholes.push_back(*request.ground);
  }
  Neighbourhood neighbourhood =
      neighbourhood_of(graph, topmost_of(mockup.tree(), seeds), wholes, request.ground, progress);
  if (request.ground) {
    // The ground is there even if nothing has reached it.
    mockup.tree().walk(*request.ground, [&, is_there = false](const auto& at) mutable {
      if (!is_there && mockup.model(at.use.part) != nullptr) {
        is_there = neighbourhood.units.try_emplace(at.occurrence, *request.ground).first->second ==
                   *request.ground;
      }
      return !is_there &&
             (at.occurrence == *request.ground || std::ranges::count(wholes, at.occurrence) == 0);
    });
    request.named.push_back(*request.ground);
  }

  const Given given = request.given;
  Mechanism mechanism = Finder(graph, std::move(request), neighbourhood, progress).find();
  add_couplings(mechanism, setup, given, graph.surroundings());
  return mechanism;
}

}  // namespace maquette::mechanism
