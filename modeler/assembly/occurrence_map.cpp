#include "modeler/assembly/occurrence_map.hpp"

namespace maquette::assembly {

OccurrenceMap::OccurrenceMap(const Tree& before, const Tree& after)
    : before_(before), after_(after) {
  places_.reserve(after.bom().relations.size());
  for (const std::uint32_t part : after.bottom_up()) {
    for (const Use& child : after.children(part)) {
      places_[after.relation(child).id] = {part, child};
    }
  }
}

Occurrence OccurrenceMap::use_near(std::uint32_t part, Occurrence near) const {
  std::vector<bool> marked(after_.bom().parts.size());
  marked[part] = true;
  std::optional<Occurrence> best;
  after_.walk_marked(0, marked, [&](const Tree::Visit& at) {
    if (!best || after_.common_holder(at.occurrence, near) > after_.common_holder(*best, near)) {
      best = at.occurrence;
    }
  });
  return best.value_or(0);
}

std::optional<Occurrence> OccurrenceMap::follow_step(Occurrence parent, const Use& earlier) {
  const std::uint32_t holder = after_.use_of(parent).part;
  const Relation& relation = before_.relation(earlier);
  const auto place = places_.find(relation.id);
  if (place != places_.end() && place->second.holder == holder) {
    return parent + place->second.use.offset;
  }

  // A copy of an assembly has relations of its own, under the same names.
  if (after_.bom().parts[holder].id != relation.parent) {
    for (const Use& child : after_.children(holder)) {
      if (after_.relation(child).ordinal == relation.ordinal &&
          after_.part(child).name == before_.part(earlier).name) {
        return parent + child.offset;
      }
    }
  }
  if (place != places_.end() && after_.relation(place->second.use).parent != relation.parent) {
    return use_near(place->second.holder, parent) + place->second.use.offset;
  }
  return std::nullopt;
}

std::optional<Occurrence> OccurrenceMap::follow(Occurrence occurrence) {
  if (const auto known = known_.find(occurrence); known != known_.end()) {
    return known->second;
  }
  const Use use = before_.use_of(occurrence);
  const std::optional<Occurrence> parent = follow(occurrence - use.offset);
  return known_[occurrence] = parent ? follow_step(*parent, use) : std::nullopt;
}

}  // namespace maquette::assembly
