#include "modeler/assembly/claims.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/base/error.hpp"

#include <unordered_map>
#include <unordered_set>

namespace maquette::assembly {
namespace {

bool is_anothers(const Part& part, std::string_view user) {
  return !part.owner.empty() && part.owner != user;
}

// Throws if `is_hit` holds for another user's claim. It gets the claimed part, and flags by part
// that mark it and all under it.
void refuse_if(const Tree& tree, std::string_view user,
               const std::function<bool(std::uint32_t, const std::vector<bool>&)>& is_hit) {
  for (const std::uint32_t index : tree.bottom_up()) {
    const Part& part = tree.bom().parts[index];
    if (!is_anothers(part, user)) {
      continue;
    }
    std::vector<bool> marked(tree.bom().parts.size());
    marked[index] = true;
    if (is_hit(index, tree.with_contents(std::move(marked)))) {
      const Occurrences uses =
          occurrences_where(tree, [&](const Part& other) { return other.id == part.id; });
      throw Error("{1} is claimed by {0}, so nothing was changed. Ask {0} to release it.",
                  part.owner, tree.path_of(uses.front()));
    }
  }
}

// The parts whose own row or whose content differs, and those whose position does.
struct Touched {
  std::unordered_set<PartId> changed;
  std::unordered_set<PartId> displaced;
};

Touched compare(const Bom& before, const Bom& after) {
  Touched touched;
  std::unordered_map<PartId, const Part*> parts;
  for (const Part& part : after.parts) {
    parts[part.id] = &part;
  }
  for (Part part : before.parts) {
    const Part* later = parts[part.id];
    part.owner = later != nullptr ? later->owner : "";
    if (later == nullptr || *later != part) {
      touched.changed.insert(part.id);
    }
  }

  std::unordered_map<RelationId, const Relation*> relations;
  for (const Relation& relation : before.relations) {
    relations[relation.id] = &relation;
  }
  const auto touch_parent = [&](const Relation& relation) {
    touched.changed.insert(relation.parent.value_or(PartId{}));
  };
  for (Relation relation : after.relations) {
    const auto earlier = relations.extract(relation.id);
    if (earlier && *earlier.mapped() == relation) {
      continue;
    }
    touch_parent(relation);
    if (earlier) {
      touch_parent(*earlier.mapped());
      relation.sequence = earlier.mapped()->sequence;  // The order belongs to the parent.
      if (*earlier.mapped() != relation) {
        touched.displaced.insert(earlier.mapped()->child);
      }
    }
  }
  for (const auto& [id, deleted] : relations) {
    touch_parent(*deleted);
    touched.displaced.insert(deleted->child);
  }
  return touched;
}

}  // namespace

std::optional<Occurrence> claim_over(const Tree& tree, Occurrence occurrence) {
  Occurrence at = 0;
  for (const Use& use : tree.route(occurrence)) {
    at += use.offset;
    if (!tree.part(use).owner.empty()) {
      return at;
    }
  }
  return std::nullopt;
}

std::optional<Occurrence> claim_against(const Tree& tree, Occurrence occurrence, bool only_here,
                                        std::string_view user) {
  for (const Occurrence mover :
       only_here ? Occurrences{occurrence} : linked_occurrences(tree, occurrence)) {
    if (const auto claim = claim_over(tree, mover);
        claim && is_anothers(tree.part_at(*claim), user)) {
      return claim;
    }
  }
  return std::nullopt;
}

std::unordered_set<PartId> changed_parts(const Bom& before, const Bom& after) {
  return compare(before, after).changed;
}

void respect_claims(const Tree& before, const Bom& after, std::string_view user) {
  const std::vector<Part>& parts = before.bom().parts;
  if (std::ranges::none_of(parts, [&](const Part& part) { return is_anothers(part, user); })) {
    return;
  }

  const Touched touched = compare(before.bom(), after);
  refuse_if(before, user, [&](std::uint32_t claim, const std::vector<bool>& under) {
    for (std::size_t index = 0; index < parts.size(); ++index) {
      if (under[index] && touched.changed.contains(parts[index].id)) {
        return true;
      }
    }
    return touched.displaced.contains(parts[claim].id);
  });
}

Bom claimed(const Tree& tree, Occurrence occurrence, const std::string& user) {
  const std::uint32_t wanted = tree.use_of(occurrence).part;
  std::vector<bool> inside(tree.bom().parts.size());
  inside[wanted] = true;
  inside = tree.with_contents(std::move(inside));
  refuse_if(tree, user, [&](std::uint32_t claim, const std::vector<bool>& under) {
    return under[wanted] || inside[claim];
  });

  Bom bom = tree.bom();
  bom.parts[wanted].owner = user;
  return bom;
}

}  // namespace maquette::assembly
