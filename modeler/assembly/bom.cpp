#include "modeler/assembly/bom.hpp"

#include <map>
#include <unordered_map>

namespace maquette::assembly {

PartId Bom::add(Part part) {
  part.id = PartId{random_id()};
  return parts.emplace_back(std::move(part)).id;
}

void Bom::relate(std::optional<PartId> parent, PartId child, const Pose& parent_from_child) {
  relations.push_back({RelationId{random_id()}, parent, child, 0, 1, parent_from_child});
}

void Bom::number_siblings() {
  std::unordered_map<PartId, std::string_view> names;
  for (const Part& part : parts) {
    names[part.id] = part.name;
  }

  std::unordered_map<std::optional<PartId>, std::uint32_t> sequences;
  std::map<std::pair<std::optional<PartId>, std::string_view>, std::uint32_t> ordinals;
  for (Relation& relation : relations) {
    relation.sequence = sequences[relation.parent]++;
    relation.ordinal = ++ordinals[{relation.parent, names[relation.child]}];
  }
}

}  // namespace maquette::assembly
