// Undo and redo through SQLite's invertible changesets, so that no command has undo code.
#pragma once

#include "db/database.hpp"
#include "modeler/base/ids.hpp"

#include <array>
#include <functional>
#include <vector>

namespace maquette::db {

struct Step {
  std::int64_t number;
  std::string time;  ///< UTC, as 2031-01-31T09:30:00Z.
  std::string author;
  std::string description;
  bool undone;
};

/// MAQUETTE_USER, or else the login name.
std::string user_name();

/// The present time, in the form of `Step::time`.
std::string time_now();

/// Who has made an edit, an undo or a redo, and when. The id tells it from all others in a team.
struct Origin {
  std::string author = user_name();
  std::string time = time_now();
  std::int64_t uid = random_id();
};

/// An edit, an undo or a redo, as the copies of a shared project pass it on.
struct Deed {
  enum class Kind : std::uint8_t { edit, undo, redo };
  static constexpr std::array<std::string_view, 3> kind_names{"edit", "undo", "redo"};

  std::int64_t number = 0;  ///< Its place in the team's order. An edit's step has the same number.
  Kind kind = Kind::edit;
  std::int64_t target = 0;  ///< The step that is undone or redone.
  Origin origin;
  std::string description;
  std::string changeset;
};

/// Notes a deed in the history, whose rows are changed already.
void enter(const Database& database, const Deed& deed);

/// Runs `edit`, and keeps what it changed as a step under the description that it returns. The
/// user's own undone steps are dropped. If it changed nothing there is no step, and the result is
/// false. If the transaction lies in another, the edit becomes a part of the outer one's step, and
/// the result is true. The caller commits the transaction.
bool record_step(const Database& database, const Transaction& transaction,
                 const std::function<std::string()>& edit);

/// As `record_step`, but it makes a step of its own in any transaction.
bool record_own_step(const Database& database, const std::function<std::string()>& edit,
                     const Origin& origin);

enum class Replay : std::uint8_t { undo, redo };

/// Takes back the user's own last step, or makes their first undone one again. Returns its
/// description, or nothing if there is no such step. Throws an `Error` that names the other's edit
/// if someone has changed the same thing since. Call it inside a transaction.
std::optional<std::string> replay_step(const Database& database, Replay direction,
                                       const Origin& origin = {});

/// The number of the step that `replay_step` would take, or 0.
std::int64_t next_to_replay(const Database& database, Replay direction, const std::string& author);

/// Throws an `Error` if the project is a clone whose history begins after this step.
void require_history_from(const Database& database, std::int64_t step);

/// Takes back everyone's steps after this one, for good. So it is for a copy of a project. Throws
/// `Error` and `Cancelled`.
void rewind(const Database& database, std::int64_t step, const Progress& progress);

/// The number of the last step that took in a revision and is not undone, or 0.
std::int64_t last_revision_step(const Database& database);

/// The edition: a number that changes with every edit, undo and redo, and with nothing else.
std::int64_t edition_of(const Database& database);
void mark_edition(const Database& database);

/// The number of the last step that is not undone, or 0.
std::int64_t present_step(const Database& database);

/// All steps, oldest first.
std::vector<Step> read_steps(const Database& database);

/// The steps that are not undone, and that change the product and not only its review.
std::vector<Step> read_product_edits(const Database& database);

}  // namespace maquette::db
