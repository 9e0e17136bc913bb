// What has been done here to the part of a product that a revision is about to replace.
#pragma once

#include "modeler/assembly/tree.hpp"

#include <unordered_set>

namespace maquette::assembly {

/// Parts are given by their indices into `Bom::parts`. The tree must outlive this object.
class LocalWork {
 public:
  /// Covers all that lies under the uses of the part `top`.
  LocalWork(const Tree& tree, std::uint32_t top);

  /// Whether the part is used elsewhere in the product too.
  bool is_shared(std::uint32_t part) const { return uses_inside_[part] < tree_.use_count(part); }

  /// The assembly whose file lists this use, if that is among those being revised.
  std::optional<PartId> origin_of(const Use& use) const;

  /// The uses that an assembly's file lists and that have been put into another assembly since.
  std::span<const Use> strays_of(PartId assembly) const;

  /// Whether something fixed would move with the use.
  bool is_held(const Use& use) const;

  /// Whether a use under the part was made or put there in this project; and whether one was moved.
  bool holds_additions(std::uint32_t part) const { return holds_additions_[part]; }
  bool holds_moves(std::uint32_t part) const { return holds_moves_[part]; }

  /// The BOM in which each changed assembly that is shared, and each shared one above it, has a
  /// copy for use under `top`. Nothing if no copy is needed.
  std::optional<Bom> with_own_copies(const std::unordered_set<PartId>& changed) const;

 private:
  const Tree& tree_;
  std::uint32_t top_;
  std::vector<std::size_t> uses_inside_;
  /// The assembly whose file lists each stray, by the stray's relation.
  std::map<std::uint32_t, PartId> origins_;
  std::map<PartId, std::vector<Use>> strays_;
  std::vector<bool> holds_fixed_;
  std::vector<bool> is_in_fixed_;  ///< Whether each relation is fixed or lies under a fixed one.
  std::vector<bool> holds_additions_;
  std::vector<bool> holds_moves_;
};

}  // namespace maquette::assembly
