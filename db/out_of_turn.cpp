#include "db/out_of_turn.hpp"

#include "modeler/assembly/claims.hpp"
#include "modeler/assembly/move.hpp"

#include <set>

namespace maquette::db {
namespace {

using assembly::Occurrence;
using assembly::Relation;
using assembly::Tree;

void refuse_twins(const Tree& tree) {
  for (const std::uint32_t part : tree.bottom_up()) {
    std::set<std::pair<std::string_view, std::uint32_t>> steps;
    for (const assembly::Use& child : tree.children(part)) {
      if (!steps.emplace(tree.part(child).name, tree.relation(child).ordinal).second) {
        throw Error("'{}' would hold '{}' twice", tree.bom().parts[part].name, tree.step_of(child));
      }
    }
  }
}

void refuse_moving_the_fixed(const Tree& before, const Tree& after) {
  std::unordered_map<RelationId, const Relation*> earlier;
  for (const Relation& relation : before.bom().relations) {
    earlier[relation.id] = &relation;
  }
  for (const Occurrence node : occurrences_placed_by(after, [&](const Relation& now) {
         const Relation* was = earlier[now.id];
         return was != nullptr && was->parent == now.parent && was->child == now.child &&
                was->parent_from_child != now.parent_from_child;
       })) {
    const std::optional<Occurrence> fixed = held_by(after, node, true);
    const Relation* was = fixed ? earlier[after.relation(after.use_of(*fixed)).id] : nullptr;
    if (was != nullptr && was->fixed) {
      throw Error("{} is fixed", after.path_of(*fixed));
    }
  }
}

void refuse_nested_claims(const Tree& tree) {
  const assembly::Occurrences claims =
      occurrences_where(tree, [](const assembly::Part& part) { return !part.owner.empty(); });
  for (const Occurrence claim : claims) {
    if (const auto outer = claim_against(tree, claim, true, tree.part_at(claim).owner)) {
      throw Error("{} is claimed by {}", tree.path_of(*outer), tree.part_at(*outer).owner);
    }
  }
}

// Tells whether the two parts of a decision are there.
class PairFinder {
 public:
  explicit PairFinder(const Tree& tree) : tree_(tree) {
    tree.walk(0, [&](const Tree::Visit& at) {
      return !tree.children(at.use.part).empty() &&
             holders_.emplace(tree.part(at.use).id, tree.path_of(at.occurrence)).second;
    });
  }

  bool finds(const PairKey& key) {
    return holders_.contains(key.assembly) && tree_.try_find(holders_[key.assembly] + key.a) &&
           tree_.try_find(holders_[key.assembly] + key.b);
  }

 private:
  const Tree& tree_;
  std::map<PartId, std::string> holders_;
};

}  // namespace

std::set<PairKey> dangling_decisions(const Tree& tree, const Records& records) {
  std::set<PairKey> keys;
  PairFinder finder(tree);
  for (const auto& [key, decision] : records.decisions) {
    if (!finder.finds(key)) {
      keys.insert(key);
    }
  }
  return keys;
}

void require_replay_fits(const Tree& before, const Records& records_before, const Tree& after,
                         const Records& records_after) {
  refuse_twins(after);
  refuse_moving_the_fixed(before, after);
  refuse_nested_claims(after);

  PairFinder earlier(before);
  PairFinder later(after);
  for (const auto& [key, decision] : records_after.decisions) {
    if (records_before.decisions.contains(key) && earlier.finds(key) && !later.finds(key)) {
      throw Error("{} has decided on {} against {}", decision.author, key.a.substr(1),
                  key.b.substr(1));
    }
  }
}

}  // namespace maquette::db
