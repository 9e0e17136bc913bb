#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"
#include "modeler/geometry/mesh/morton_tree.hpp"

namespace maquette::interference {

std::vector<Member> members_under(
    const assembly::Mockup& mockup, const assembly::Occurrences& tops,
    const std::function<bool(const assembly::Tree::Visit&)>& is_wanted) {
  std::vector<Member> members;
  for (const assembly::Occurrence top : tops) {
    mockup.tree().walk(top, [&](const assembly::Tree::Visit& at) {
      if (is_wanted && !is_wanted(at)) {
        return false;
      }
      if (const mesh::Model* model = mockup.model(at.use.part);
          model != nullptr && !model->bodies.empty()) {
        const Subject subject{*mockup.tree().part(at.use).model, model};
        members.push_back({at.occurrence, subject, at.world_from_part, mockup.box(at.use.part)});
      }
      return true;
    });
  }
  return members;
}

PartSet::PartSet(std::vector<Member> members) : members_(std::move(members)) {
  std::vector<Box> boxes(members_.size());
  std::ranges::transform(members_, boxes.begin(), &Member::world_box);
  nodes_ = mesh::tree_over(boxes);
}

void PartSet::visit_pairs(const PartSet& other, double reach, const Visit& visit) const {
  const auto visit_leaves = [&](const mesh::Node& here, const mesh::Node& there) {
    const Member& a = members_[here.first];
    const Member& b = other.members_[there.first];
    if (a.occurrence != b.occurrence &&
        mesh::BoxSeparation(a.world_from_part.inverse() * b.world_from_part)(a.box, b.box) <=
            reach) {
      visit(a, b);
    }
  };
  if (!is_empty() && !other.is_empty()) {
    mesh::walk_upright_pairs(nodes_, 0, other.nodes_, 0, reach, visit_leaves);
  }
}

std::vector<Candidate> PartSet::pairs_with(const PartSet& other, double reach,
                                           PairTable& table) const {
  std::vector<Candidate> pairs;
  visit_pairs(other, reach, [&](const Member& a, const Member& b) {
    const auto [question, swapped] =
        table.add(a.subject, b.subject, a.world_from_part.inverse() * b.world_from_part);
    pairs.push_back({(swapped ? b : a).occurrence, (swapped ? a : b).occurrence, question});
  });
  return pairs;
}

std::vector<Member> PartSet::meeting(const Box& box) const {
  std::vector<Member> found;
  if (!is_empty()) {
    mesh::walk_where(
        nodes_, 0, [&](const mesh::Node& node) { return node.box().intersects(box); },
        [&](std::uint32_t item) { found.push_back(members_[item]); });
  }
  return found;
}

}  // namespace maquette::interference
