#include "modeler/assembly/authoring.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/base/error.hpp"

#include <set>
#include <utility>

namespace maquette::assembly {
namespace {

const Part& assembly_at(const Tree& tree, Occurrence occurrence) {
  if (!is_assembly(tree.part_at(occurrence))) {
    throw Error("{} is a single part, and only an assembly can hold others.",
                tree.path_of(occurrence));
  }
  return tree.part_at(occurrence);
}

void refuse_root(const Tree& tree, const Occurrences& nodes, std::string_view done) {
  if (std::ranges::count(nodes, 0) > 0) {
    throw Error("{} is the whole product, and cannot be {}.", tree.path_of(0), done);
  }
}

void refuse_cycle(const Tree& tree, Occurrence child, Occurrence parent) {
  std::vector<bool> marked(tree.bom().parts.size());
  marked[tree.use_of(child).part] = true;
  if (is_assembly(tree.part_at(child)) && tree.with_contents(marked)[tree.use_of(parent).part]) {
    throw Error("{} cannot go into {}: it would contain itself.", tree.path_of(child),
                tree.path_of(parent));
  }
}

// Keeps one node for each relation, so that linked uses count once.
Occurrences one_for_each_relation(const Tree& tree, Occurrences nodes) {
  std::set<std::uint32_t> seen;
  std::erase_if(nodes,
                [&](Occurrence node) { return !seen.insert(tree.use_of(node).relation).second; });
  return nodes;
}

std::set<RelationId> relations_of(const Tree& tree, const Occurrences& nodes) {
  std::set<RelationId> ids;
  for (const Occurrence node : nodes) {
    ids.insert(tree.relation(tree.use_of(node)).id);
  }
  return ids;
}

void erase_relations(Bom& bom, const Tree& tree, const Occurrences& nodes) {
  const std::set<RelationId> ids = relations_of(tree, nodes);
  std::erase_if(bom.relations, [&](const Relation& relation) { return ids.contains(relation.id); });
}

// Puts the moving relations before `next`, or last if that is none of the parent's children. The
// siblings' numbers are dealt out again, so that only the rows in between change.
void put_before(Bom& bom, PartId parent, const std::set<RelationId>& moving, RelationId next) {
  std::vector<Relation*> order;
  for (Relation& relation : bom.relations) {
    if (relation.parent == parent) {
      order.push_back(&relation);
    }
  }
  std::ranges::stable_sort(order, {}, &Relation::sequence);
  std::vector<std::uint32_t> numbers(order.size());
  std::ranges::transform(order, numbers.begin(), &Relation::sequence);

  const auto place = std::ranges::find(order, next, &Relation::id);
  std::stable_partition(order.begin(), place,
                        [&](const Relation* one) { return !moving.contains(one->id); });
  std::stable_partition(place, order.end(),
                        [&](const Relation* one) { return moving.contains(one->id); });
  for (std::size_t at = 0; at < order.size(); ++at) {
    order[at]->sequence = std::max(numbers[at], at > 0 ? order[at - 1]->sequence + 1 : 0);
  }
}

}  // namespace

Draft empty_product(const std::string& name) {
  Draft draft;
  draft.bom.relate(std::nullopt, draft.bom.add({.name = name}));
  draft.bom.relations.back().imported.reset();
  return draft;
}

Bom with_new_child(const Tree& tree, Occurrence parent, Part child) {
  const Part& holder = assembly_at(tree, parent);
  Bom bom = tree.bom();
  const PartId added = bom.add(std::move(child));
  bom.append(holder.id, {{{.child = added, .parent_from_child = holder.datum}}});
  return bom;
}

Bom with_use_of(const Tree& tree, Occurrence parent, Occurrence source) {
  const Part& holder = assembly_at(tree, parent);
  refuse_cycle(tree, source, parent);
  const Part& child = tree.part_at(source);
  Bom bom = tree.bom();
  bom.append(holder.id,
             {{{.child = child.id, .parent_from_child = holder.datum * child.datum.inverse()}}});
  return bom;
}

Bom with_product(const Tree& tree, Occurrence parent, const Tree& product) {
  const Part& holder = assembly_at(tree, parent);
  Bom bom = tree.bom();
  std::map<std::tuple<std::string, std::string, ModelId>, PartId> known;
  for (const Part& part : tree.bom().parts) {
    if (part.model) {
      known[{part.name, part.number, *part.model}] = part.id;
    }
  }

  std::map<PartId, PartId> ids;
  for (const Part& part : product.bom().parts) {
    const auto same = part.model ? known.find({part.name, part.number, *part.model}) : known.end();
    ids[part.id] = same != known.end() ? same->second : part.id;
    if (same == known.end()) {
      bom.parts.emplace_back(part).material =
          adopt_material(bom.densities, part.material, product.bom().densities);
    }
  }
  for (const Relation& relation : product.bom().relations) {
    if (relation.parent) {
      bom.relations.emplace_back(relation).child = ids[relation.child];
    }
  }

  const Pose pose = holder.datum * product.pose(product.root());
  bom.append(
      holder.id,
      {{{.child = ids[product.part_at(0).id], .parent_from_child = pose, .imported = pose}}});
  return bom;
}

Bom repeated(const Tree& tree, Occurrence occurrence, std::span<const Pose> motions) {
  refuse_root(tree, {occurrence}, "repeated");
  const Relation& original = tree.relation(tree.use_of(occurrence));
  std::vector<Relation> copies;
  copies.reserve(motions.size());
  for (const Pose& motion : motions) {
    copies.push_back(
        {.child = original.child, .parent_from_child = position_after(tree, occurrence, motion)});
  }
  Bom bom = tree.bom();
  bom.append(*original.parent, copies);
  return bom;
}

Bom renamed(const Tree& tree, Occurrence occurrence, const std::string& name) {
  Bom bom = tree.bom();
  Part& part = bom.parts[tree.use_of(occurrence).part];
  if (std::exchange(part.name, name) == name) {
    return bom;
  }

  std::set<std::uint32_t> uses;
  for (std::uint32_t index = 0; index < bom.relations.size(); ++index) {
    if (bom.relations[index].child == part.id) {
      uses.insert(index);
    }
  }
  bom.give_free_ordinals(uses);
  return bom;
}

Bom reparented(const Tree& tree, const Occurrences& nodes, Occurrence parent,
               std::optional<Occurrence> next) {
  if (next && (*next == 0 || tree.parent_of(*next) != parent)) {
    throw Error("{} is not in {}.", tree.path_of(*next), tree.path_of(parent));
  }
  refuse_root(tree, nodes, "put into another assembly");
  const PartId holder = assembly_at(tree, parent).id;
  const Pose parent_from_world = tree.world_from(parent).inverse();
  Occurrences leaving;
  std::vector<Relation> arriving;
  for (const Occurrence node : one_for_each_relation(tree, nodes)) {
    refuse_cycle(tree, node, parent);
    Relation relation = tree.relation(tree.use_of(node));
    if (relation.parent == holder && tree.parent_of(node) != parent) {
      throw Error("{} is in another use of {}. Give --only-here to make the two uses differ.",
                  tree.path_of(node), tree.path_of(parent));
    }
    if (relation.parent != holder) {
      if (const Occurrences linked = linked_occurrences(tree, node); std::cmp_greater(
              std::ranges::count_if(
                  linked, [&](Occurrence use) { return std::ranges::binary_search(nodes, use); }),
              tree.uses_of(parent))) {
        throw Error(
            "{} was chosen in several uses of its subassembly, which share it. Give --only-here to "
            "take each out.",
            tree.path_of(node));
      }
      const Pose new_from_old = parent_from_world * tree.world_from(tree.parent_of(node));
      relation.parent_from_child = tidied(new_from_old * relation.parent_from_child);
      if (relation.imported) {
        relation.imported =
            tidied(imported_world_from(tree, parent).inverse() * imported_world_from(tree, node));
      }
      leaving.push_back(node);
      arriving.push_back(relation);
    }
  }

  Bom bom = tree.bom();
  erase_relations(bom, tree, leaving);
  bom.append(holder, arriving);

  put_before(bom, holder, relations_of(tree, nodes),
             next ? tree.relation(tree.use_of(*next)).id : RelationId{});
  return bom;
}

Bom reordered(const Tree& tree, Occurrence occurrence, std::size_t place) {
  refuse_root(tree, {occurrence}, "reordered");
  const std::span<const Use> siblings = tree.children(tree.use_of(tree.parent_of(occurrence)).part);
  const Relation& moving = tree.relation(tree.use_of(occurrence));
  const bool goes_later =
      place >= siblings.size() || tree.relation(siblings[place]).sequence >= moving.sequence;
  const std::size_t next = goes_later ? place + 1 : place;
  Bom bom = tree.bom();
  put_before(bom, *moving.parent, {moving.id},
             next < siblings.size() ? tree.relation(siblings[next]).id : RelationId{});
  return bom;
}

Bom replaced(const Tree& tree, const Occurrences& nodes, Occurrence source) {
  refuse_root(tree, nodes, "replaced");
  const Part& part = tree.part_at(source);
  Bom bom = tree.bom();
  std::set<std::uint32_t> newly_named;
  for (const Occurrence node : one_for_each_relation(tree, nodes)) {
    refuse_cycle(tree, source, tree.parent_of(node));
    const Use use = tree.use_of(node);
    if (tree.part(use).id == part.id) {
      continue;
    }
    const Pose old_from_new = tree.part(use).datum * part.datum.inverse();
    Relation& relation = bom.relations[use.relation];
    relation.child = part.id;
    relation.parent_from_child = relation.parent_from_child * old_from_new;
    if (relation.imported) {
      relation.imported = *relation.imported * old_from_new;
    }
    if (tree.part(use).name != part.name) {
      newly_named.insert(use.relation);
    }
  }
  bom.give_free_ordinals(newly_named);
  bom.drop_unused();
  return bom;
}

Bom without(const Tree& tree, const Occurrences& nodes) {
  refuse_root(tree, nodes, "deleted");
  Bom bom = tree.bom();
  erase_relations(bom, tree, nodes);
  bom.drop_unused();
  return bom;
}

Bom with_frame(const Tree& tree, Occurrence occurrence, const Vec3& origin, const Vec3& z,
               const Vec3& x) {
  const Pose part_from_world = tree.world_from(occurrence).inverse();
  const Vec3 own_z = (part_from_world.linear * z).normalized();
  const Vec3 own_x = across(part_from_world.linear * x.normalized(), own_z);
  if (own_x.norm() < 1e-6) {
    throw Error("The frame's X and Z point the same way. They must differ.");
  }

  Pose datum{{}, part_from_world * origin};
  datum.linear << own_x.normalized(), own_z.cross(own_x.normalized()), own_z;
  Bom bom = tree.bom();
  bom.parts[tree.use_of(occurrence).part].datum = tidied(datum);
  return bom;
}

}  // namespace maquette::assembly
