#include "db/history.hpp"

#include "db/changeset.hpp"
#include "db/footprint.hpp"
#include "db/unused_rows.hpp"
#include "modeler/base/ids.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/environment.hpp"

#define SQLITE_ENABLE_SESSION
#include <fmt/chrono.h>
#include <sqlite3.h>

#include <array>

namespace maquette::db {
namespace {

// Throws if another user has changed the same thing since the step. SQLite would notice only a
// change of the very same values, and could not say whose. Returns whether another user has taken
// in a revision since.
bool refuse_if_overtaken(const ChangesetValidator& steps, std::int64_t number,
                         const std::string& changeset, const std::string& refusal) {
  Statement later(steps.database(),
                  "SELECT author, description, changeset FROM history "
                  "WHERE step > ? AND NOT undone AND author <> ? ORDER BY step DESC");
  std::optional<Footprint> own;
  bool has_later_revision = false;
  for (later.with(number, user_name()); later.step();) {
    if (!own) {
      own.emplace(steps, changeset);
    }
    const Footprint other(steps, later.blob(2));
    has_later_revision = has_later_revision || other.lists_changes();
    if (own->meets(other)) {
      throw Error("{}, because {} has changed the same thing since: '{}'.", refusal, later.text(0),
                  later.text(1));
    }
  }
  return has_later_revision;
}

bool changes_the_product(const Database& database, std::string changeset) {
  bool does = false;
  visit_changes(database, std::move(changeset), [&](const RowChange& change) {
    does = does || !is_among(
                       "decision rule view setting saved_feature raised_problem mark motion_item "
                       "baseline comment",
                       change.table);
  });
  return does;
}

// Returns false if the rows are not as the step expects them. With `keeps_changes`, the list of the
// last revision's changes stays as it is.
bool apply_step(const Database& database, std::string changeset, Replay direction,
                bool keeps_changes) {
  const auto is_replayed = [](void* keeps, const char* table) {
    return *static_cast<bool*>(keeps) && std::string_view(table) == "change" ? 0 : 1;
  };
  const auto refuse = [](void*, int conflict, sqlite3_changeset_iter* change) {
    return conflict == SQLITE_CHANGESET_DATA && differs_in_a_cache_only(change)
               ? SQLITE_CHANGESET_REPLACE
               : SQLITE_CHANGESET_ABORT;
  };
  const int status = sqlite3changeset_apply_v2(
      database.handle(), static_cast<int>(changeset.size()), changeset.data(), is_replayed, refuse,
      &keeps_changes, nullptr, nullptr,
      direction == Replay::undo ? SQLITE_CHANGESETAPPLY_INVERT : 0);
  if (status == SQLITE_ABORT || status == SQLITE_CONSTRAINT) {
    return false;
  }
  database.verify(status);
  return true;
}

}  // namespace

std::string user_name() {
  const std::string chosen = platform::variable_named("MAQUETTE_USER");
  return as_utf8(chosen.empty() ? platform::login_name() : chosen);
}

std::string time_now() {
  return fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)));
}

bool record_step(const Database& database, const Transaction& transaction,
                 const std::function<std::string()>& edit) {
  if (transaction.is_nested()) {
    edit();
    mark_edition(database);
    return true;
  }

  const std::int64_t shapes_before = database.number("SELECT count(*) FROM model");
  sqlite3_session* created = nullptr;
  database.verify(sqlite3session_create(database.handle(), "main", &created));
  const std::unique_ptr<sqlite3_session, void (*)(sqlite3_session*)> session(created,
                                                                             sqlite3session_delete);
  for (const char* table : recorded_tables) {
    database.verify(sqlite3session_attach(session.get(), table));
  }

  const std::string description = edit();

  int size = 0;
  void* bytes = nullptr;
  database.verify(sqlite3session_changeset(session.get(), &size, &bytes));
  const std::unique_ptr<void, void (*)(void*)> owner(bytes, sqlite3_free);
  bool may_leave_unused = database.number("SELECT count(*) FROM model") != shapes_before;
  if (size > 0) {
    const std::string changeset(static_cast<const char*>(bytes), size);
    mark_edition(database);
    Statement(database, "DELETE FROM history WHERE undone AND author = ?").with(user_name()).step();
    may_leave_unused = may_leave_unused || sqlite3_changes(database.handle()) > 0 ||
                       changes_shapes(database, changeset);
    Statement(database,
              "INSERT INTO history (time, author, description, undone, changeset) "
              "VALUES (?, ?, ?, 0, ?)")
        .with(time_now(), user_name(), description, Blob{changeset})
        .step();
  }
  if (may_leave_unused) {
    drop_unused_rows(database);
  }
  return size > 0;
}

std::optional<std::string> replay_step(const Database& database, Replay direction) {
  const bool backwards = direction == Replay::undo;
  Statement step(database, fmt::format("SELECT step, description, changeset FROM history "
                                       "WHERE author = ? AND undone = ? ORDER BY step {} LIMIT 1",
                                       backwards ? "DESC" : "ASC"));
  if (!step.with(user_name(), !backwards).step()) {
    return std::nullopt;
  }
  const std::int64_t number = step.integer(0);
  std::string description = step.text(1);
  std::string changeset = step.blob(2);
  step.with();
  const ChangesetValidator steps(database);
  steps.visit(changeset, [](const RowChange&) {});

  const std::string refusal =
      fmt::format("'{}' cannot be {}", description, backwards ? "undone" : "redone");
  const bool keeps_changes = refuse_if_overtaken(steps, number, changeset, refusal);
  if (Statement named(database, "SELECT name FROM baseline WHERE step >= ?");
      named.with(number).step() && changes_the_product(database, changeset)) {
    throw Error("{}, because that would change the baseline '{}'. Delete the baseline first.",
                refusal, named.text(0));
  }
  if (!apply_step(database, changeset, direction, keeps_changes)) {
    throw Error("{}, because another designer or another program has changed the same rows since.",
                refusal);
  }

  Statement(database, "UPDATE history SET undone = ? WHERE step = ?")
      .with(backwards, number)
      .step();
  if (changes_shapes(database, std::move(changeset))) {
    drop_unused_rows(database);
  }
  mark_edition(database);
  return description;
}

void rewind(const Database& database, std::int64_t step, const Progress& progress) {
  Transaction transaction(database, Transaction::Mode::write);
  const ChangesetValidator steps(database);
  Statement later(database,
                  "SELECT description, changeset FROM history WHERE step > ? AND NOT undone "
                  "ORDER BY step DESC");
  for (later.with(step); later.step();) {
    progress.throw_if_cancelled();
    steps.visit(later.blob(1), [](const RowChange&) {});
    if (!apply_step(database, later.blob(1), Replay::undo, true)) {
      throw Error(
          "{}: the state before '{}' cannot be restored, because another program has changed the "
          "same rows since.",
          database.name(), later.text(0));
    }
  }
  Statement(database, "DELETE FROM history WHERE step > ?").with(step).step();
  transaction.commit();
}

std::int64_t last_revision_step(const Database& database) {
  const ChangesetValidator steps(database);
  for (Statement row(database,
                     "SELECT step, changeset FROM history WHERE NOT undone ORDER BY step DESC");
       row.step();) {
    if (Footprint(steps, row.blob(1)).lists_changes()) {
      return row.integer(0);
    }
  }
  return 0;
}

void mark_edition(const Database& database) {
  Statement(database, "UPDATE edition SET mark = ?").with(random_id()).step();
}

std::int64_t edition_of(const Database& database) {
  return database.number("SELECT mark FROM edition");
}

std::int64_t present_step(const Database& database) {
  return database.number("SELECT max(step) FROM history WHERE NOT undone");
}

std::vector<Step> read_steps(const Database& database) {
  std::vector<Step> steps;
  for (Statement row(database,
                     "SELECT step, time, author, description, undone FROM history ORDER BY step");
       row.step();) {
    steps.push_back({row.integer(0), row.text(1), row.text(2), row.text(3), row.integer<bool>(4)});
  }
  return steps;
}

std::vector<Step> read_product_edits(const Database& database) {
  std::vector<Step> steps = read_steps(database);
  Statement row(database, "SELECT changeset FROM history WHERE step = ? AND NOT undone");
  std::erase_if(steps, [&](const Step& step) {
    return !changes_the_product(database, row.with(step.number).step() ? row.blob(0) : "");
  });
  return steps;
}

}  // namespace maquette::db
