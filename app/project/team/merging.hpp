// Makes the user's unsent deeds again, on top of what the others have done meanwhile.
#pragma once

#include "app/project/document.hpp"
#include "db/team/row_merging.hpp"

namespace maquette::project {

/// Use it inside one write transaction of the document's project.
class Merging {
 public:
  /// Make it while the product still has the user's own deeds.
  Merging(Document& document, const Services& services);

  void note_theirs(const db::Deed& deed) { merger_.note_theirs(deed); }

  /// Says that the server has an unsent deed already, under this number.
  void note_arrived(const db::Deed& deed, std::int64_t number);

  /// Makes a deed again, or else lists it as a conflict. Returns whether it did not become one.
  bool make_again(const db::Deed& deed, const db::RowEdits& edits);

  /// Makes an edit that was a conflict, so that it wins. Throws an `Error` if that cannot be.
  void insist_on(const std::string& description, const db::RowEdits& edits);

 private:
  using Sides = std::vector<db::Conflict::Sides>;

  Sides make_edit(const db::Deed& deed, const db::RowEdits& edits, bool insists);
  bool can_settle_itself(const db::Deed& deed);
  void mend_structure(const std::string& author, bool insists);
  void follow_paths(const assembly::Tree& before, const db::Records& records_before, bool insists);

  Document& document_;
  const db::Database& database_;
  const Services& services_;
  db::RowMerger merger_;
  assembly::Tree own_tree_;  ///< The product as the user had it.
  assembly::Tree tree_;      ///< The product before the edit in hand, once that has been read.
  std::int64_t tree_edition_;
  std::map<std::int64_t, std::int64_t>
      numbers_;  ///< The new step of each unsent one, or 0 if it has none.
  std::map<std::int64_t, std::int64_t>
      conflicts_;  ///< The conflict that an unsent step has become.
};

}  // namespace maquette::project
