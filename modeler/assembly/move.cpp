#include "modeler/assembly/move.hpp"

namespace maquette::assembly {
namespace {

// Gives each assembly on the route that is used elsewhere too a copy of its own. Returns the index
// of the relation that now places the route's end.
std::size_t unshare(const Tree& tree, const std::vector<Use>& route, Bom& bom) {
  std::size_t placing = route.front().relation;
  for (std::size_t level = 0; level + 1 < route.size(); ++level) {
    const Use& assembly = route[level];
    const Use& next = route[level + 1];
    if (tree.use_count(assembly.part) == 1) {
      placing = next.relation;
      continue;
    }

    const PartId copy = bom.add(tree.part(assembly));
    bom.relations[placing].child = copy;
    for (const Use& child : tree.children(assembly.part)) {
      if (child.relation == next.relation) {
        placing = bom.relations.size();
      }
      Relation& relation = bom.relations.emplace_back(tree.bom().relations[child.relation]);
      relation.id = RelationId{random_id()};
      relation.parent = copy;
    }
  }
  return placing;
}

}  // namespace

std::size_t linked_uses(const Tree& tree, Occurrence occurrence) {
  const std::vector<Use> route = tree.route(occurrence);
  return route.size() < 2 ? 1 : tree.use_count(route[route.size() - 2].part);
}

Bom moved(const Tree& tree, Occurrence occurrence, const Vec3& by, bool only_here) {
  const std::vector<Use> route = tree.route(occurrence);
  const Pose world_from_parent =
      occurrence == 0 ? Pose{} : tree.world_from(occurrence - route.back().offset);

  Bom bom = tree.bom();
  const std::size_t placing = only_here ? unshare(tree, route, bom) : route.back().relation;
  bom.relations[placing].parent_from_child.origin += world_from_parent.linear.transpose() * by;
  return bom;
}

}  // namespace maquette::assembly
