#include "modeler/check/interference/candidates.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"
#include "modeler/geometry/mesh/morton_tree.hpp"

namespace maquette::interference {

BroadPhase::BroadPhase(const assembly::Mockup& mockup, double reach)
    : mockup_(mockup),
      reach_(reach),
      indices_(mockup.index().get<std::vector<Index>>([&] { return indices_of(mockup); })) {}

std::vector<BroadPhase::Index> BroadPhase::indices_of(const assembly::Mockup& mockup) {
  const assembly::Tree& tree = mockup.tree();
  std::vector<Index> indices(tree.bom().parts.size());
  for (const std::uint32_t part : tree.bottom_up()) {
    std::vector<Box> boxes;
    for (const assembly::Use& child : tree.children(part)) {
      if (!mockup.box(child.part).isEmpty()) {
        indices[part].children.push_back(child);
        boxes.push_back(transformed(tree.pose(child), mockup.box(child.part)));
      }
    }
    indices[part].nodes = mesh::tree_over(boxes);
  }
  return indices;
}

Placed BroadPhase::child_of(const Placed& assembly, std::uint32_t item) const {
  const assembly::Use& child = indices_[assembly.part].children[item];
  return {child.part, assembly.offset + child.offset,
          assembly.assembly_from_part * mockup_.tree().pose(child)};
}

void BroadPhase::across_children(std::uint32_t assembly, const Visit& visit) const {
  const Placed whole{assembly, 0, {}};
  const std::vector<mesh::Node>& nodes = indices_[assembly].nodes;

  for (const mesh::Node& node : nodes) {
    if (node.count == 0) {
      mesh::walk_upright_pairs(nodes, node.first, nodes, node.first + 1, reach_,
                               [&](const mesh::Node& a, const mesh::Node& b) {
                                 between(child_of(whole, a.first), child_of(whole, b.first), visit);
                               });
    }
  }
}

void BroadPhase::between(const Placed& a, const Placed& b, const Visit& visit) const {
  const Box& box_a = mockup_.box(a.part);
  const Box& box_b = mockup_.box(b.part);
  const Pose a_from_b = a.assembly_from_part.inverse() * b.assembly_from_part;
  const mesh::BoxSeparation separation(a_from_b);
  if (box_a.isEmpty() || box_b.isEmpty() || separation(box_a, box_b) > reach_) {
    return;
  }

  const mesh::Tree in_a = indices_[a.part].nodes;
  const mesh::Tree in_b = indices_[b.part].nodes;
  if (in_a.empty() && in_b.empty()) {
    visit(a, b);
  } else if (in_a.empty()) {
    mesh::walk_where(
        in_b, 0, [&](const mesh::Node& node) { return separation(box_a, node.box()) <= reach_; },
        [&](std::uint32_t item) { between(a, child_of(b, item), visit); });
  } else if (in_b.empty()) {
    between(b, a, visit);
  } else {
    mesh::PairWalk(in_a, in_b, a_from_b)
        .below(0, 0, reach_, [&](const mesh::Node& leaf_a, const mesh::Node& leaf_b) {
          between(child_of(a, leaf_a.first), child_of(b, leaf_b.first), visit);
        });
  }
}

std::vector<Member> BroadPhase::meeting(const Box& region) const {
  const assembly::Tree& tree = mockup_.tree();
  std::vector<Member> found;
  const auto add = [&](const auto& self, const Placed& at) -> void {
    if (const mesh::Model* model = mockup_.model(at.part); model != nullptr) {
      const Member member{at.offset,
                          {*tree.bom().parts[at.part].model, model},
                          at.assembly_from_part,
                          mockup_.box(at.part)};
      if (!model->bodies.empty() && region.intersects(member.world_box())) {
        found.push_back(member);
      }
    } else if (!indices_[at.part].nodes.empty()) {
      const Box here = transformed(at.assembly_from_part.inverse(), region);
      mesh::walk_where(
          indices_[at.part].nodes, 0,
          [&](const mesh::Node& node) { return here.intersects(node.box()); },
          [&](std::uint32_t item) { self(self, child_of(at, item)); });
    }
  };
  add(add, {tree.root().part, 0, tree.pose(tree.root())});
  return found;
}

}  // namespace maquette::interference
