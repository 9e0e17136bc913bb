#include "modeler/interference/near_pairs.hpp"

namespace maquette::interference {

PartSet::PartSet(const assembly::Mockup& mockup, const assembly::Occurrences& tops) {
  std::vector<Member> members;
  std::vector<Box> boxes;
  for (const assembly::Occurrence top : tops) {
    mockup.tree().walk(top, [&](const assembly::Tree::Visit& at) {
      if (const mesh::Model* model = mockup.model(at.use.part)) {
        const Subject subject{*mockup.tree().part(at.use).model, model};
        members.push_back({at.occurrence, subject, at.world_from_part, mockup.box(at.use.part)});
        boxes.push_back(transformed(at.world_from_part, members.back().box));
      }
      return true;
    });
  }

  if (!boxes.empty()) {
    members_.reserve(members.size());
    for (const std::uint32_t item : mesh::build_tree(nodes_, boxes, 1)) {
      members_.push_back(members[item]);
    }
  }
}

std::vector<Candidate> PartSet::pairs_with(const PartSet& other, double reach,
                                           PairTable& table) const {
  std::vector<Candidate> pairs;
  const auto visit = [&](const mesh::Node& here, const mesh::Node& there) {
    const Member& a = members_[here.first];
    const Member& b = other.members_[there.first];
    const Pose a_from_b = a.world_from_part.inverse() * b.world_from_part;
    if (a.occurrence != b.occurrence && mesh::BoxSeparation(a_from_b)(a.box, b.box) <= reach) {
      const auto [question, swapped] = table.add(a.subject, b.subject, a_from_b);
      pairs.push_back({(swapped ? b : a).occurrence, (swapped ? a : b).occurrence, question});
    }
  };
  if (!is_empty() && !other.is_empty()) {
    mesh::walk_pairs(nodes_, 0, other.nodes_, 0, mesh::BoxSeparation(Pose{}), reach, visit);
  }
  return pairs;
}

}  // namespace maquette::interference
