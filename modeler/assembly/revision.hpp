// Takes a new revision of a subassembly into a product that has been worked on since.
//
// It is a merge of three states: what the last file said (`Relation::imported`), what the product
// says now, and what the new file says.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/base/progress.hpp"

#include <set>

namespace maquette::assembly {

/// What a revision did to one relation.
struct Change {
  enum class Kind : std::uint8_t {
    conflict,
    added,
    removed,
    moved,
    reshaped,
    renamed,
    edited,
    kept
  };

  Kind kind;
  RelationId relation;
  /// The path of its first occurrence, just after the revision or else before it.
  std::string path;
  std::string detail;

  bool operator==(const Change&) const = default;
};

inline constexpr std::array<std::string_view, 8> change_names{
    "conflict", "added", "removed", "moved", "reshaped", "renamed", "edited", "kept"};

inline std::string_view name_of(Change::Kind kind) {
  return change_names.at(static_cast<std::size_t>(kind));
}

/// Old and new models that are the same shape in other bytes.
using SameShapes = std::set<std::pair<ModelId, ModelId>>;

struct Revised {
  Bom bom;
  std::vector<Change> changes;  ///< Sorted by kind, then by path.
  SameShapes same_shapes;
};

/// Merges the revision in at `node`, which keeps its name and its place. Throws `Cancelled`.
Revised revised(const Mockup& product, Occurrence node, const Mockup& revision,
                const Progress& progress);

}  // namespace maquette::assembly
