#include "modeler/mechanism/pairing.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"
#include "modeler/mechanism/encounter.hpp"
#include "modeler/mechanism/finding.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// A part that moves, with a box in the world for each of some times.
struct Mover {
  LinkPart part;
  std::vector<Box> boxes;
};

bool are_coupled_gears(const Mechanism& mechanism, const fitup::Surroundings& around,
                       const PartPair& pair) {
  const auto turns_in = [&](const JointValue& value, const LinkPart& part) {
    const Joint& joint = mechanism.joints[value.joint];
    return joint.a == part.link || joint.b == part.link;
  };
  return std::ranges::any_of(
             mechanism.couplings,
             [&](const Coupling& coupling) {
               return (turns_in(coupling.first, pair.a) && turns_in(coupling.second, pair.b)) ||
                      (turns_in(coupling.first, pair.b) && turns_in(coupling.second, pair.a));
             }) &&
         are_in_mesh(around, pair.a.member.occurrence, pair.b.member.occurrence);
}

// `group_of` takes a link. Parts in different groups whose boxes meet at the same time are a pair.
std::vector<PartPair> pairs_among(std::span<const Mover> movers, const Mechanism& mechanism,
                                  const fitup::Surroundings& around, const auto& group_of,
                                  const Progress& progress) {
  std::vector<PartPair> pairs;
  const auto add = [&](const PartPair& pair) {
    if (!are_coupled_gears(mechanism, around, pair) &&
        !is_a_swept_volume(around.tree().part_at(pair.b.member.occurrence))) {
      pairs.push_back(pair);
    }
  };
  std::vector<Box> wholes;
  for (const Mover& mover : movers) {
    progress.throw_if_cancelled();
    Box& whole = wholes.emplace_back();
    for (const Box& box : mover.boxes) {
      whole.extend(box);
    }
    for (const Member& other : around.meeting(whole)) {
      const auto known = mechanism.links_of_parts.find(other.occurrence);
      const std::uint32_t link = known == mechanism.links_of_parts.end() ? 0 : known->second;
      if (group_of(link) == 0 &&
          std::ranges::any_of(mover.boxes, [still = other.world_box()](const Box& box) {
            return box.intersects(still);
          })) {
        add({mover.part, {other, link}});
      }
    }
  }

  std::vector<mesh::Node> nodes;
  const std::vector<std::uint32_t> order =
      movers.empty() ? std::vector<std::uint32_t>() : mesh::build_tree(nodes, wholes, 1);
  const auto visit = [&](const mesh::Node& leaf, const mesh::Node& other_leaf) {
    const Mover& one = movers[order[leaf.first]];
    const Mover& other = movers[order[other_leaf.first]];
    if (one.part.member.occurrence < other.part.member.occurrence &&
        group_of(one.part.link) != group_of(other.part.link) &&
        !std::ranges::equal(
            one.boxes, other.boxes, [](const Box& a, const Box& b) { return !a.intersects(b); })) {
      add({one.part, other.part});
    }
  };
  if (!nodes.empty()) {
    mesh::walk_upright_pairs(nodes, 0, nodes, 0, 0, visit);
  }
  std::ranges::sort(pairs, {}, [](const PartPair& pair) {
    return std::pair(pair.a.member.occurrence, pair.b.member.occurrence);
  });
  return pairs;
}

}  // namespace

std::vector<PartPair> pairs_on(const Track& track, const fitup::Surroundings& around, double reach,
                               const Progress& progress) {
  std::vector<Mover> movers;
  for (const auto& [part, link] : track.mechanism().links_of_parts) {
    if (track.group_of(link) == 0) {
      continue;
    }
    progress.throw_if_cancelled();
    Mover& mover = movers.emplace_back(Mover{{around.member(part), link}});
    for (const Stretch& stretch : track.stretches()) {
      mover.boxes.push_back(interference::widened(swept_box_of(mover.part, track, stretch), reach));
    }
  }
  return pairs_among(
      movers, track.mechanism(), around, [&](std::uint32_t link) { return track.group_of(link); },
      progress);
}

std::vector<Collision> CollisionFinder::at(std::span<const Pose> motions,
                                           const Progress& progress) {
  std::vector<std::uint32_t> groups(motions.size());
  for (std::uint32_t link = 0; link < motions.size(); ++link) {
    groups[link] = is_same_place(motions[link], {}) ? 0 : link;
  }
  std::vector<Mover> movers;
  for (const auto& [part, link] : mechanism_.links_of_parts) {
    if (groups[link] != 0) {
      const LinkPart own{around_.member(part), link};
      movers.push_back({own, {transformed(own.world_from_part(motions), own.member.box)}});
    }
  }
  std::vector<PartPair> pairs = pairs_among(
      movers, mechanism_, around_, [&](std::uint32_t link) { return groups[link]; }, progress);
  std::erase_if(pairs, [&](const PartPair& pair) {
    return is_same_place(motions[pair.a.link], motions[pair.b.link]);
  });

  std::vector<std::optional<double>*> allowances;
  allowances.reserve(pairs.size());
  for (const PartPair& pair : pairs) {
    allowances.push_back(&allowances_[{pair.a.member.occurrence, pair.b.member.occurrence}]);
  }
  std::vector<interference::Verdict> verdicts(pairs.size());
  in_parallel(pairs.size(), 0, [&](std::size_t at) {
    progress.throw_if_cancelled();
    const PartPair& pair = pairs[at];
    std::optional<double>& allowance = *allowances[at];
    if (!allowance) {
      allowance = allowance_of(
          classify(pair.a.bodies(), pair.b.bodies(), pair.a_from_b_at_rest(), {tolerance_}),
          tolerance_);
    }
    verdicts[at] =
        classify(pair.a.bodies(), pair.b.bodies(), pair.a_from_b(motions), {*allowance, 0, false});
  });

  std::vector<Collision> collisions;
  for (std::size_t at = 0; at < pairs.size(); ++at) {
    if (const PartPair& pair = pairs[at]; verdicts[at].kind == interference::Kind::clash) {
      collisions.push_back({pair.a.member.occurrence, pair.b.member.occurrence,
                            pair.a.world_from_part(motions) * verdicts[at].point});
    }
  }
  return collisions;
}

}  // namespace maquette::mechanism
