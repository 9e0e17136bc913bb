// The broad phase: which parts of a BOM are near enough to need a verdict.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/check/interference/near_pairs.hpp"

#include <functional>

namespace maquette::interference {

/// A part or subassembly within some assembly, which gives the frame and the first occurrence.
struct Placed {
  std::uint32_t part;
  assembly::Occurrence offset;
  Pose assembly_from_part;
};

/// Descends the BOM by its boxes. Each assembly has a tree over its children, so a flat assembly
/// of 100,000 parts costs no more than a well-nested one. The mock-up keeps those trees, so all
/// checks, tools and proofs of one mock-up share them.
class BroadPhase {
 public:
  using Visit = std::function<void(const Placed&, const Placed&)>;

  /// Pairs whose boxes are within `reach` count as near.
  BroadPhase(const assembly::Mockup& mockup, double reach);

  /// The near pairs of single parts that lie under two different children of an assembly. These
  /// are the same in every use of it.
  void across_children(std::uint32_t assembly, const Visit& visit) const;

  /// The near pairs with one part under `a` and the other under `b`.
  void between(const Placed& a, const Placed& b, const Visit& visit) const;

  /// The parts whose own boxes meet a box in the world, and perhaps some that come near it.
  std::vector<Member> meeting(const Box& region) const;

 private:
  struct Index {
    std::vector<mesh::Node> nodes;
    std::vector<assembly::Use> children;
  };

  static std::vector<Index> indices_of(const assembly::Mockup& mockup);
  Placed child_of(const Placed& assembly, std::uint32_t item) const;

  const assembly::Mockup& mockup_;
  double reach_;
  const std::vector<Index>& indices_;
};

}  // namespace maquette::interference
