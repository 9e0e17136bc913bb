// Undo and redo through SQLite's invertible changesets, so that no command has undo code.
#pragma once

#include "db/database.hpp"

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

/// As in a `Step`.
std::string time_now();

/// Runs `edit` in one transaction, and keeps what it changed as a step under the description that
/// it returns. Steps that were undone are dropped. If it changed nothing there is no step.
void record_step(const Database& database, const std::function<std::string()>& edit);

/// These return the step's description, or nothing if there is no such step.
std::optional<std::string> undo_step(const Database& database);
std::optional<std::string> redo_step(const Database& database);

/// The number of the last step that is not undone, or 0.
std::int64_t present_step(const Database& database);

/// Oldest first.
std::vector<Step> read_steps(const Database& database);

}  // namespace maquette::db
