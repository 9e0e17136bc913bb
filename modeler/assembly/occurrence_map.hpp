// What has become of an occurrence in an edit, though it was renamed, reordered or re-parented.
#pragma once

#include "modeler/assembly/tree.hpp"

#include <unordered_map>

namespace maquette::assembly {

/// Both trees must outlive this object.
class OccurrenceMap {
 public:
  OccurrenceMap(const Tree& before, const Tree& after);

  /// The occurrence in the later tree, or nothing if it was deleted.
  std::optional<Occurrence> follow(Occurrence occurrence);

 private:
  struct Place {
    std::uint32_t holder;  ///< An index into the later BOM's parts.
    Use use;
  };

  std::optional<Occurrence> follow_step(Occurrence parent, const Use& earlier);
  Occurrence use_near(std::uint32_t part, Occurrence near) const;

  const Tree& before_;
  const Tree& after_;
  std::unordered_map<RelationId, Place> places_;
  std::unordered_map<Occurrence, std::optional<Occurrence>> known_{{0, 0}};
};

}  // namespace maquette::assembly
