// What ties a project file to its team: the server, the deeds that are still to be sent, and the
// conflicts. Call these inside a transaction.
#pragma once

#include "db/history.hpp"
#include "db/team/address.hpp"

#include <set>

namespace maquette::db {

/// Each role may do all that the earlier ones may.
enum class Role : std::uint8_t { read, comment, edit, own };

inline constexpr std::array<std::string_view, 4> role_names{"read", "comment", "edit", "own"};

std::string_view name_of(Role role);

/// An unknown name gives the least role.
Role role_named(std::string_view name);

/// Throws an `Error` unless the role may change these tables. The server has the last word.
void require_role(Role role, const std::set<std::string>& tables);

struct Link {
  Address address;  ///< Its password is never stored.
  Role role = Role::read;
  std::int64_t head = 0;  ///< The number of the server's last deed that the project has.
  std::int64_t head_uid = 0;
  std::int64_t results = 0;  ///< The number of the server's last batch of pair results that it has.
  std::optional<PartId> within = {};  ///< It wants shapes only for this and its surroundings.

  /// This user has reached that server on purpose from this machine. Otherwise the file may be a
  /// stranger's, and nothing connects by itself.
  bool is_trusted = true;
};

bool is_shared(const Database& database);
std::optional<Link> read_link(const Database& database);

/// Throws an `Error` that says what to do if the project is not shared.
Link link_of(const Database& database);

void write_link(const Database& database, const Link& link);
void delete_link(const Database& database);

/// Throws an `Error` that says what to do if the project is not shared, or is not trusted.
Address trusted_address_of(const Database& database);

struct Unsent {
  Deed deed;
  std::string bookkeeping;  ///< The changeset of what it did to the table of the history.
};

void add_unsent(const Database& database, const Unsent& unsent);
std::vector<Unsent> read_outbox(const Database& database);
std::size_t count_unsent(const Database& database);

/// Drops the deeds up to this number.
void drop_unsent(const Database& database, std::int64_t last);

/// An edit of the user's that could not be merged. It waits here, and is not in the product.
struct Conflict {
  /// One thing on which the two sides differ, or with only `what` a reason of another kind.
  struct Sides {
    std::string what;
    std::string mine = {};
    std::string theirs = {};
    std::string their_edit = {};  ///< "Ana: Move /top/lid", if it is known.

    static void fields(auto& self, auto& visit) {
      visit(self.what, self.mine, self.theirs, self.their_edit);
    }
  };

  std::int64_t number = 0;
  std::string time;
  std::string author;
  std::string description;
  std::vector<Sides> sides;
};

/// `edits` are the bytes of its `RowEdits`. Returns its number.
std::int64_t add_conflict(const Database& database, const Conflict& conflict,
                          std::string_view edits);
std::vector<Conflict> read_conflicts(const Database& database);

/// Deletes a conflict, and returns the bytes of its edits.
std::string take_conflict(const Database& database, std::int64_t number);

/// Adds rows without geometry for the shapes that the project lacks.
void add_absent_shapes(const Database& database, const std::set<ModelId>& ids);

}  // namespace maquette::db
