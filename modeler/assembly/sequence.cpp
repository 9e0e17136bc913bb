#include "modeler/assembly/sequence.hpp"

namespace maquette::assembly {

Occurrences assembly_sequence(const Tree& tree, Occurrence top) {
  Occurrences steps;
  std::vector<bool> is_built(tree.bom().parts.size());
  const auto build = [&](const auto& self, Occurrence assembly, std::uint32_t part) -> void {
    is_built[part] = true;
    for (const Use& child : tree.children(part)) {
      if (!is_built[child.part]) {
        self(self, assembly + child.offset, child.part);
      }
      steps.push_back(assembly + child.offset);
    }
  };
  build(build, top, tree.use_of(top).part);
  return steps;
}

Vec3 approach_of(const Mockup& mockup, Occurrence occurrence) {
  const Tree& tree = mockup.tree();
  const Use use = tree.use_of(occurrence);
  const Occurrence parent = tree.parent_of(occurrence);
  const Box own = transformed(tree.pose(use), mockup.box(use.part));
  const Box& whole = mockup.box(tree.use_of(parent).part);
  if (own.isEmpty()) {
    return Vec3::Zero();
  }

  // A node in the middle of its parent comes from above.
  const Vec3 share = (own.center() - whole.center()).cwiseQuotient(whole.sizes().cwiseMax(1e-6));
  int axis = 0;
  axis = share.cwiseAbs().maxCoeff(&axis) < 1e-3 ? 2 : axis;
  const double distance = 0.35 * whole.diagonal().norm();
  return tree.world_from(parent).linear.col(axis) * (share[axis] < -1e-3 ? -distance : distance);
}

}  // namespace maquette::assembly
