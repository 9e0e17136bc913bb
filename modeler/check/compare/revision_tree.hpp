// One of the two revisions, with what the comparison asks of each occurrence at hand.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/assembly/selector.hpp"

namespace maquette::compare {

using assembly::Occurrence;
using assembly::Occurrences;

inline constexpr Occurrence no_occurrence = ~Occurrence{0};

/// The mock-up must outlive it.
class RevisionTree {
 public:
  explicit RevisionTree(const assembly::Mockup& mockup);

  const assembly::Mockup& mockup() const { return mockup_; }
  Occurrence size() const { return static_cast<Occurrence>(nodes_.size()); }

  /// The index into `Bom::parts`.
  std::uint32_t index_of(Occurrence node) const { return nodes_[node].part; }
  std::uint32_t relation_of(Occurrence node) const { return nodes_[node].relation; }
  const assembly::Part& part(Occurrence node) const { return tree().bom().parts[index_of(node)]; }
  const Pose& world_from(Occurrence node) const { return nodes_[node].world; }

  /// The root has `no_occurrence` for its parent.
  Occurrence parent_of(Occurrence node) const { return nodes_[node].parent; }
  Occurrence end_of(Occurrence node) const { return node + tree().size(index_of(node)); }
  bool is_leaf(Occurrence node) const { return end_of(node) == node + 1; }
  bool has_shape(Occurrence node) const { return mockup_.model(index_of(node)) != nullptr; }
  Occurrences children_of(Occurrence node) const;
  std::size_t child_count(Occurrence node) const { return tree().children(index_of(node)).size(); }

  /// Whether a node is only the curves of a part, which some exporters put beside its solid.
  bool is_remnant(Occurrence node) const;

  /// Whether an assembly only wraps one child, as some exporters make it do.
  bool is_wrapping(Occurrence node) const { return is_wrapping_[index_of(node)]; }

  /// The centroid in the world. That of an assembly weighs its parts by their volumes.
  Vec3 middle_of(Occurrence node) const { return world_from(node) * middles_[index_of(node)]; }

  /// In the node's own frame. It is empty for a node with no geometry.
  const Box& box_of(Occurrence node) const { return mockup_.box(index_of(node)); }
  double size_of(Occurrence node) const;

  /// The part's number, unless that only repeats its name or is shared by parts of other names.
  std::string_view number_of(Occurrence node) const { return numbers_[index_of(node)]; }

 private:
  struct Node {
    std::uint32_t part;
    std::uint32_t relation;
    Occurrence parent;
    Pose world;
  };

  const assembly::Tree& tree() const { return mockup_.tree(); }

  const assembly::Mockup& mockup_;
  std::vector<Node> nodes_;
  std::vector<Vec3> middles_;
  std::vector<std::string_view> numbers_;
  std::vector<bool> is_wrapping_;
};

}  // namespace maquette::compare
