#include "modeler/remedy/plan.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/design/feature/editing.hpp"

namespace maquette::remedy {
namespace {

using assembly::Bom;
using assembly::Tree;

// Gives a node a part of its own, as far as needed for only `uses` occurrences to share it.
Bom with_own_part(const Tree& tree, Occurrence node, std::size_t uses) {
  if (linked_uses(tree, node) > uses) {
    return separated(tree, node);
  }
  Bom bom = tree.bom();
  const PartId copy = add_copy(bom, tree, tree.use_of(node).part);
  bom.relations[tree.use_of(node).relation].child = copy;
  return bom;
}

}  // namespace

Occurrence Plan::subject() const {
  return !repairs.empty()  ? repairs.front().node
         : dimension       ? dimension->node
         : !screws.empty() ? screws.front().screws.front()
                           : moves.front().nodes.front();
}

Bom with_shapes_of(const Plan& plan, const assembly::Mockup& mockup,
                   feature::Regeneration& regeneration) {
  Bom bom = mockup.tree().bom();
  for (const ScrewChange& change : plan.screws) {
    change_screws(bom, mockup, change, regeneration);
  }
  if (!plan.screws.empty()) {
    bom.drop_unused();
  }
  for (const Repair& repair : plan.repairs) {
    Tree tree(std::move(bom));
    if (repair.uses != 0 && tree.uses_of(repair.node) > repair.uses) {
      tree = Tree(with_own_part(tree, repair.node, repair.uses));
    }
    bom = tree.bom();
    feature::edit_features(bom, tree.part_at(repair.node).id, repair.words,
                           {.regeneration = &regeneration, .seat = {&tree, repair.node}});
  }
  if (plan.dimension) {
    apply(plan.dimension->tweak, bom, regeneration);
  }
  return bom;
}

assembly::Mockup after(const Plan& plan, const assembly::Mockup& mockup,
                       feature::Regeneration* regeneration) {
  Tree tree =
      plan.changes_shapes() ? Tree(with_shapes_of(plan, mockup, *regeneration)) : mockup.tree();
  for (const Move& move : plan.moves) {
    for (const Occurrence node : move.nodes) {
      if (plan.only_here && linked_uses(tree, node) > 1) {
        tree = Tree(separated(tree, tree.parent_of(node)));
      }
      assembly::Relation relation = tree.relation(tree.use_of(node));
      relation.parent_from_child = position_after(tree, node, move.motion.pose());
      tree.replace(tree.use_of(node).relation, std::move(relation));
    }
  }
  mesh::Models models = mockup.models();
  if (regeneration != nullptr) {
    models.insert(regeneration->models.models.begin(), regeneration->models.models.end());
  }
  return {std::move(tree), std::move(models)};
}

}  // namespace maquette::remedy
