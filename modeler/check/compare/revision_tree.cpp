#include "modeler/check/compare/revision_tree.hpp"

namespace maquette::compare {
namespace {

bool is_a_remnant(const assembly::Mockup& mockup, std::uint32_t part, std::uint32_t holder) {
  const std::vector<assembly::Part>& parts = mockup.tree().bom().parts;
  const mesh::Model* model = mockup.model(part);
  return mockup.tree().size(part) == 1 && (model == nullptr || model->bodies.empty()) &&
         parts[part].name == parts[holder].name;
}

}  // namespace

RevisionTree::RevisionTree(const assembly::Mockup& mockup)
    : mockup_(mockup),
      middles_(tree().bom().parts.size()),
      numbers_(middles_.size()),
      is_wrapping_(middles_.size()) {
  nodes_.reserve(tree().size());
  Occurrences above;
  tree().walk(0, [&](const assembly::Tree::Visit& at) {
    above.resize(at.level);
    nodes_.push_back({at.use.part, at.use.relation, above.empty() ? no_occurrence : above.back(),
                      at.world_from_part});
    above.push_back(at.occurrence);
    return true;
  });

  std::vector<double> volumes(middles_.size());
  std::map<std::string_view, std::set<std::string_view>> names_of_numbers;
  for (const std::uint32_t part : tree().bottom_up()) {
    Vec3 moment = Vec3::Zero();
    if (const mesh::Model* model = mockup.model(part)) {
      volumes[part] = mass_of(*model).volume;
      moment = volumes[part] * mass_of(*model).centroid;
    }
    for (const assembly::Use& child : tree().children(part)) {
      volumes[part] += volumes[child.part];
      moment += volumes[child.part] * (tree().pose(child) * middles_[child.part]);
    }
    const Box& box = mockup.box(part);
    const bool has_area = mockup.model(part) != nullptr && mass_of(*mockup.model(part)).area > 0;
    middles_[part] = has_area            ? mass_of(*mockup.model(part)).centroid
                     : volumes[part] > 0 ? Vec3(moment / volumes[part])
                     : box.isEmpty()     ? Vec3(Vec3::Zero())
                                         : Vec3(box.center());
    const std::span<const assembly::Use> children = tree().children(part);
    is_wrapping_[part] =
        children.size() == 1 || std::ranges::count_if(children, [&](const assembly::Use& child) {
                                  return !is_a_remnant(mockup, child.part, part);
                                }) == 1;
    names_of_numbers[tree().bom().parts[part].number].insert(tree().bom().parts[part].name);
  }
  for (const std::uint32_t index : tree().bottom_up()) {
    const assembly::Part& part = tree().bom().parts[index];
    if (part.number != part.name && names_of_numbers[part.number].size() == 1) {
      numbers_[index] = part.number;
    }
  }
}

Occurrences RevisionTree::children_of(Occurrence node) const {
  Occurrences children;
  for (const assembly::Use& child : tree().children(index_of(node))) {
    children.push_back(node + child.offset);
  }
  return children;
}

bool RevisionTree::is_remnant(Occurrence node) const {
  return node > 0 && is_a_remnant(mockup_, index_of(node), index_of(parent_of(node)));
}

double RevisionTree::size_of(Occurrence node) const {
  return box_of(node).isEmpty() ? 0 : box_of(node).diagonal().norm();
}

}  // namespace maquette::compare
