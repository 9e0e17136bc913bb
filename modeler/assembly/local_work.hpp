// What has been done here to the part of a product that a revision is about to replace.
#pragma once

#include "modeler/assembly/tree.hpp"

#include <unordered_set>

namespace maquette::assembly {

/// Parts are given by their indices into `Bom::parts`. The tree must outlive it.
class LocalWork {
 public:
  /// About all under the uses of the part `top`.
  LocalWork(const Tree& tree, std::uint32_t top);

  /// Whether the part is used elsewhere in the product too.
  bool is_shared(std::uint32_t part) const { return uses_inside_[part] < tree_.use_count(part); }

  /// The assembly whose file lists this use, if that is among those being revised.
  std::optional<PartId> origin_of(const Use& use) const;

  /// The uses that an assembly's file lists and that have been put into another since.
  std::span<const Use> strays_of(PartId assembly) const;

  /// Whether something fixed would move with it.
  bool is_held(const Use& use) const;

  /// Whether a use under the part was made or put there here, or else has been moved.
  bool holds_additions(std::uint32_t part) const { return holds_additions_[part]; }
  bool holds_moves(std::uint32_t part) const { return holds_moves_[part]; }

  /// The BOM in which those of the changed assemblies that are shared, and the shared ones above
  /// them, have a copy for use under `top`. Nothing if there are none.
  std::optional<Bom> with_own_copies(const std::unordered_set<PartId>& changed) const;

 private:
  const Tree& tree_;
  std::uint32_t top_;
  std::vector<std::size_t> uses_inside_;
  std::map<std::uint32_t, PartId> origins_;  ///< Of the strays, by their relations.
  std::map<PartId, std::vector<Use>> strays_;
  std::vector<bool> holds_fixed_;
  std::vector<bool> is_in_fixed_;  ///< By relation.
  std::vector<bool> holds_additions_;
  std::vector<bool> holds_moves_;
};

}  // namespace maquette::assembly
