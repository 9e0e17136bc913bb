// Merges an edit into rows that others may have changed since. docs/team.md gives the rules.
#pragma once

#include "db/team/row_edits.hpp"

namespace maquette::db {

/// Use one for all the edits of a sync, in their order, since a later one may follow what an
/// earlier one was renumbered to. Call it inside a transaction.
class RowMerger {
 public:
  /// Gets a part's features as they were, as the edit has them and as the others do. Returns
  /// nothing if they cannot be merged.
  using MergeFeatures =
      std::function<std::optional<std::string>(const std::array<std::string, 3>&)>;

  struct Result {
    std::vector<Conflict::Sides> clashes;  ///< With any, the caller rolls back.
    std::set<PartId> to_rebuild;           ///< Both sides have changed their features.
  };

  RowMerger(const Database& database, MergeFeatures merge_features)
      : database_(database), store_(database), merge_features_(std::move(merge_features)) {}

  /// Remembers who has changed which rows, for the words of a conflict.
  void note_theirs(const Deed& deed);

  /// Says that an unsent step has another number now, which baselines have to follow.
  void renumber_step(std::int64_t from, std::int64_t to) { steps_[from] = to; }

  /// With `insists`, the edit wins wherever the two differ.
  Result merge(RowEdits edits, bool insists);

 private:
  class Row;

  void follow_renumbering(RowEdit& edit);

  const Database& database_;
  RowStore store_;
  MergeFeatures merge_features_;
  std::map<std::string, std::string> last_edits_;  ///< By table and key.
  std::map<std::int64_t, std::int64_t> steps_;
  std::map<std::int64_t, std::int64_t> rules_;
  std::map<std::int64_t, std::int64_t> threads_;
};

}  // namespace maquette::db
