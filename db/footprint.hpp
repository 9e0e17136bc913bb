// The rows that an edit touched, to tell whether two edits are about the same thing.
#pragma once

#include "db/database.hpp"

#include <set>

namespace maquette::db {

class Footprint {
 public:
  Footprint(const Database& database, std::string changeset);

  /// Whether both wrote one row, or one built on a part that the other created or deleted.
  bool meets(const Footprint& other) const;

 private:
  std::set<std::pair<std::string, std::string>> rows_;  ///< Table and key.
  std::set<std::int64_t> created_or_deleted_;
  std::set<std::int64_t> built_on_;
};

}  // namespace maquette::db
