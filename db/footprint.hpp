// The rows that an edit touched, to tell whether two edits are about the same thing.
#pragma once

#include "db/changeset.hpp"

#include <set>

namespace maquette::db {

class Footprint {
 public:
  /// Throws `Error` unless the step is sound.
  Footprint(const ChangesetValidator& steps, std::string changeset);

  /// Whether both edits wrote the same row, or one built on a part that the other created or
  /// deleted, or the later one copied what this one edited.
  bool meets(const Footprint& later) const;

  /// Whether the edit replaced the list of the last revision's changes, which is no part of the
  /// product.
  bool lists_changes() const { return lists_changes_; }

 private:
  void note_names(const Database& database, const RowChange& change);

  std::set<std::pair<std::string, std::string>> rows_;  ///< Each row's table and key.
  std::set<std::int64_t> created_or_deleted_;
  std::set<std::int64_t> built_on_;

  // Names are compared too, since a copy has nothing else in common with its original.
  std::set<std::string> edited_names_;
  std::set<std::string> created_names_;
  bool swaps_a_part_ = false;
  bool lists_changes_ = false;
};

}  // namespace maquette::db
