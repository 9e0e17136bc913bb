// The BOM read as a tree of occurrences, with nothing stored for each of them.
#pragma once

#include "modeler/assembly/bom.hpp"

#include <functional>
#include <memory>
#include <span>
#include <string_view>

namespace maquette::assembly {

/// An occurrence's place in a depth-first walk: the root is 0, and all that lies under an
/// occurrence follows it directly. Valid for one `Tree` only; save paths instead.
using Occurrence = std::uint32_t;

/// A relation as seen from its parent.
struct Use {
  std::uint32_t relation;  ///< Index into `Bom::relations`.
  std::uint32_t part;      ///< The child's index into `Bom::parts`.
  Occurrence offset;       ///< The child's occurrence, less the parent's.
};

class Tree {
 public:
  /// Throws `Error` for a cycle, a position that is not rigid, no single root, or a limit passed.
  explicit Tree(Bom bom);

  const Bom& bom() const { return bom_; }
  const Use& root() const { return root_; }
  const Part& part(const Use& use) const { return bom_.parts[use.part]; }
  const Relation& relation(const Use& use) const { return bom_.relations[use.relation]; }
  const Pose& pose(const Use& use) const { return relation(use).parent_from_child; }

  /// These change a row in place, at a cost that does not grow with the product. The new row must
  /// leave all occurrences and their paths as they are, and must keep `fixed` and `owner`.
  void replace(std::uint32_t index, Relation relation);
  void replace(std::uint32_t index, Part part);

  bool has_fixed_uses() const { return has_fixed_uses_; }
  bool has_claims() const { return has_claims_; }

  /// These take an index into `Bom::parts`.
  std::span<const Use> children(std::uint32_t part) const { return nodes_[part].children; }
  Occurrence size(std::uint32_t part) const { return nodes_[part].size; }
  Occurrence use_count(std::uint32_t part) const { return nodes_[part].use_count; }

  /// The parts in use, each after all that it holds.
  std::span<const std::uint32_t> bottom_up() const { return bottom_up_; }

  Occurrence size() const { return size(root_.part); }

  /// The number of occurrences that have geometry, or should have.
  std::size_t placed_parts() const;

  /// The uses that lead to an occurrence, from the root's to its own.
  std::vector<Use> route(Occurrence occurrence) const;
  Use use_of(Occurrence occurrence) const;
  const Part& part_at(Occurrence occurrence) const { return part(use_of(occurrence)); }

  /// How often the occurrence's part is used in the whole product.
  Occurrence uses_of(Occurrence occurrence) const { return use_count(use_of(occurrence).part); }

  /// The product of the position matrices from the root.
  Pose world_from(Occurrence occurrence) const;

  /// The frame that people see, in the world.
  Pose frame_of(Occurrence occurrence) const {
    return world_from(occurrence) * part_at(occurrence).datum;
  }

  /// The parent's frame as people see it, in the world. Above the root it is the world's.
  Pose frame_above(Occurrence occurrence) const {
    return occurrence == 0 ? Pose{} : frame_of(parent_of(occurrence));
  }

  /// Whether `inner` is `outer` or lies under it.
  bool holds(Occurrence outer, Occurrence inner) const;

  /// The lowest occurrence that holds both.
  Occurrence common_holder(Occurrence a, Occurrence b) const;

  /// The root is its own parent.
  Occurrence parent_of(Occurrence occurrence) const {
    return occurrence - use_of(occurrence).offset;
  }

  /// The first occurrence after all that `occurrence` holds.
  Occurrence end_of(Occurrence occurrence) const {
    return occurrence + size(use_of(occurrence).part);
  }

  /// A path such as `/pump/cover/bolt:2`. A backslash escapes a slash, a backslash, a control
  /// character, and a colon that would read as an ordinal.
  std::string path_of(Occurrence occurrence) const;

  /// One step of a path, without its slash.
  std::string step_of(const Use& use) const;

  std::optional<Occurrence> try_find(std::string_view path) const;

  /// The occurrence at a path. Throws an `Error` that says which step is wrong.
  Occurrence find(std::string_view path) const;

  struct Visit {
    Occurrence occurrence;
    Use use;
    Pose world_from_part;
    std::size_t level;  ///< The depth below the start of the walk.
  };

  /// Visits an occurrence and, while `visit` returns true, those under it.
  void walk(Occurrence from, const std::function<bool(const Visit&)>& visit) const;

  /// Visits the occurrences from `from` down whose part is marked, and skips subtrees with none.
  void walk_marked(Occurrence from, const std::vector<bool>& marked,
                   const std::function<void(const Visit&)>& visit) const;

  /// These take and give a mark for each of `Bom::parts`, and add the marks of all that lies under
  /// a marked part, or of all that holds one.
  std::vector<bool> with_contents(std::vector<bool> marked) const;
  std::vector<bool> with_holders(std::vector<bool> marked) const;

 private:
  struct Node {
    std::vector<Use> children;
    Occurrence size = 0;
    Occurrence use_count = 0;
    std::size_t levels = 0;
  };

  struct StepIndex;

  void link();
  void measure(std::uint32_t part, std::vector<std::uint32_t>& above);

  /// Calls `visit` with each use of the route.
  void descend(Occurrence occurrence, const auto& visit) const;
  void add_step(const Use& use, std::string& path) const;

  std::optional<Use> child_named(std::uint32_t part, std::string_view step) const;

  /// Follows as much of `path` as exists, and leaves the rest in it.
  std::optional<Occurrence> follow(std::string_view& path) const;

  Bom bom_;
  Use root_{};
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> bottom_up_;
  bool has_fixed_uses_ = false;
  bool has_claims_ = false;
  std::shared_ptr<StepIndex> step_index_;  ///< Shared by copies of the tree.
};

}  // namespace maquette::assembly
