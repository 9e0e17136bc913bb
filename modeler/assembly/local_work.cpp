#include "modeler/assembly/local_work.hpp"

#include "modeler/assembly/move.hpp"

#include <ranges>

namespace maquette::assembly {
namespace {

// For each part, whether a relation somewhere under it passes.
std::vector<bool> holders_of(const Tree& tree, const std::function<bool(const Relation&)>& passes) {
  std::vector<bool> marked(tree.bom().parts.size());
  for (const std::uint32_t part : tree.bottom_up()) {
    marked[part] = std::ranges::any_of(tree.children(part), [&](const Use& child) {
      return marked[child.part] || passes(tree.relation(child));
    });
  }
  return marked;
}

}  // namespace

LocalWork::LocalWork(const Tree& tree, std::uint32_t top)
    : tree_(tree),
      top_(top),
      uses_inside_(tree.bom().parts.size()),
      holds_fixed_(holders_of(tree, &Relation::fixed)),
      is_in_fixed_(tree.bom().relations.size()),
      holds_additions_(
          holders_of(tree, [](const Relation& one) { return one.imported_in != one.parent; })),
      holds_moves_(holders_of(tree, has_moved)) {
  const std::vector<Part>& parts = tree.bom().parts;
  std::vector<bool> is_fixed(parts.size());
  std::map<PartId, std::uint32_t> indices;
  std::map<std::string_view, PartId> inside_by_name;
  uses_inside_[top] = tree.use_count(top);
  is_fixed[tree.root().part] = tree.relation(tree.root()).fixed;
  for (const std::uint32_t part : std::views::reverse(tree.bottom_up())) {
    indices[parts[part].id] = part;
    if (uses_inside_[part] > 0) {
      inside_by_name.emplace(parts[part].name, parts[part].id);
    }
    for (const Use& child : tree.children(part)) {
      uses_inside_[child.part] += uses_inside_[part];
      is_in_fixed_[child.relation] = is_fixed[part] || tree.relation(child).fixed;
      is_fixed[child.part] = is_fixed[child.part] || is_in_fixed_[child.relation];
    }
  }

  for (const std::uint32_t part : tree.bottom_up()) {
    for (const Use& child : tree.children(part)) {
      const std::optional<PartId> listed = tree.relation(child).imported_in;
      if (!listed || listed == parts[part].id || !indices.contains(*listed)) {
        continue;
      }
      // The assembly that is being revised may be a copy of the one that it came from.
      const auto copy = inside_by_name.find(parts[indices[*listed]].name);
      const bool is_inside = uses_inside_[indices[*listed]] > 0;
      if (is_inside || (uses_inside_[part] > 0 && copy != inside_by_name.end())) {
        strays_[origins_[child.relation] = is_inside ? *listed : copy->second].push_back(child);
      }
    }
  }
}

std::optional<PartId> LocalWork::origin_of(const Use& use) const {
  const Relation& relation = tree_.relation(use);
  return origins_.contains(use.relation)           ? origins_.at(use.relation)
         : relation.imported_in == relation.parent ? relation.parent
                                                   : std::nullopt;
}

std::span<const Use> LocalWork::strays_of(PartId assembly) const {
  return strays_.contains(assembly) ? strays_.at(assembly) : std::span<const Use>();
}

bool LocalWork::is_held(const Use& use) const {
  return is_in_fixed_[use.relation] || holds_fixed_[use.part];
}

std::optional<Bom> LocalWork::with_own_copies(const std::unordered_set<PartId>& changed) const {
  const std::vector<Part>& parts = tree_.bom().parts;
  std::vector<bool> marked(parts.size());
  for (const std::uint32_t part : tree_.bottom_up()) {
    marked[part] = uses_inside_[part] > 0 && is_shared(part) && !tree_.children(part).empty() &&
                   changed.contains(parts[part].id);
  }
  marked = tree_.with_holders(std::move(marked));
  if (!marked[top_]) {
    return std::nullopt;
  }

  Bom bom = tree_.bom();
  std::map<std::optional<PartId>, PartId> copies;
  for (const std::uint32_t part : tree_.bottom_up()) {
    if (marked[part] && uses_inside_[part] > 0 && is_shared(part)) {
      copies[parts[part].id] = bom.add(parts[part]);
    }
  }
  const auto own = [&](PartId id) { return copies.contains(id) ? copies.at(id) : id; };
  for (const std::uint32_t part : tree_.bottom_up()) {
    const bool is_copied = copies.contains(parts[part].id);
    for (const Use& child :
         is_copied || !is_shared(part) ? tree_.children(part) : std::span<const Use>()) {
      Relation& relation = is_copied ? bom.relations.emplace_back(tree_.relation(child))
                                     : bom.relations[child.relation];
      relation.id = is_copied ? RelationId{random_id()} : relation.id;
      relation.parent = own(*relation.parent);
      relation.child = own(relation.child);
      relation.imported_in =
          relation.imported_in ? std::optional(own(*relation.imported_in)) : std::nullopt;
    }
  }
  return bom;
}

}  // namespace maquette::assembly
