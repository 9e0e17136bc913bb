#include "db/history.hpp"

#include "db/changeset.hpp"
#include "db/footprint.hpp"
#include "db/team/link.hpp"
#include "db/unused_rows.hpp"
#include "modeler/base/ids.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/environment.hpp"

#include <fmt/chrono.h>

#include <array>

namespace maquette::db {
namespace {

// Throws if another user has changed the same thing since the step. SQLite would notice only a
// change of the very same values, and could not say whose. Returns whether another user has taken
// in a revision since.
bool refuse_if_overtaken(const ChangesetValidator& steps, std::int64_t number,
                         const std::string& changeset, const std::string& author,
                         const std::string& refusal) {
  Statement later(steps.database(),
                  "SELECT author, description, changeset FROM history "
                  "WHERE step > ? AND NOT undone AND author <> ? ORDER BY step DESC");
  std::optional<Footprint> own;
  bool has_later_revision = false;
  for (later.with(number, author); later.step();) {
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
  return std::ranges::any_of(tables_in(database, std::move(changeset)), is_of_the_product);
}

// The user's own deed goes into the history, and in a shared project into the outbox too.
void enter_own(const Database& database, Deed deed) {
  const std::optional<Link> link = read_link(database);
  if (!link) {
    enter(database, deed);
    return;
  }
  require_role(link->role, tables_in(database, deed.changeset));
  deed.number = link->head + database.number("SELECT count(*) FROM outbox") + 1;
  const Recording bookkeeping(database, std::array{"history"});
  enter(database, deed);
  add_unsent(database, {deed, bookkeeping.changeset()});
}

}  // namespace

std::string user_name() {
  const std::string chosen = platform::variable_named("MAQUETTE_USER");
  return as_utf8(chosen.empty() ? platform::login_name() : chosen);
}

std::string time_now() {
  return fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)));
}

void enter(const Database& database, const Deed& deed) {
  const std::string& author = deed.origin.author;
  if (deed.kind == Deed::Kind::edit) {
    Statement(database, "DELETE FROM history WHERE undone AND author = ?").with(author).step();
    Statement(database,
              "INSERT INTO history (step, time, author, description, undone, changeset) "
              "VALUES (nullif(?, 0), ?, ?, ?, 0, ?)")
        .with(deed.number, deed.origin.time, author, deed.description, Blob{deed.changeset})
        .step();
  } else {
    Statement(database, "UPDATE history SET undone = ? WHERE step = ? AND author = ?")
        .with(deed.kind == Deed::Kind::undo, deed.target, author)
        .step();
  }
  mark_edition(database);
}

bool record_step(const Database& database, const Transaction& transaction,
                 const std::function<std::string()>& edit) {
  if (!transaction.is_nested()) {
    return record_own_step(database, edit, {});
  }
  edit();
  mark_edition(database);
  return true;
}

bool record_own_step(const Database& database, const std::function<std::string()>& edit,
                     const Origin& origin) {
  const std::int64_t shapes_before = database.number("SELECT count(*) FROM model");
  const Recording recording(database, recorded_tables);
  const std::string description = edit();
  const std::string changeset = recording.changeset();
  bool may_leave_unused = database.number("SELECT count(*) FROM model") != shapes_before;
  if (!changeset.empty()) {
    may_leave_unused = may_leave_unused ||
                       next_to_replay(database, Replay::redo, origin.author) != 0 ||
                       changes_shapes(database, changeset);
    enter_own(database, {.origin = origin, .description = description, .changeset = changeset});
  }
  if (may_leave_unused) {
    drop_unused_rows(database);
  }
  return !changeset.empty();
}

std::int64_t next_to_replay(const Database& database, Replay direction, const std::string& author) {
  const bool backwards = direction == Replay::undo;
  Statement step(database, fmt::format("SELECT step FROM history WHERE author = ? AND undone = ? "
                                       "ORDER BY step {} LIMIT 1",
                                       backwards ? "DESC" : "ASC"));
  return step.with(author, !backwards).step() ? step.integer(0) : 0;
}

std::optional<std::string> replay_step(const Database& database, Replay direction,
                                       const Origin& origin) {
  const bool backwards = direction == Replay::undo;
  const std::int64_t number = next_to_replay(database, direction, origin.author);
  Statement step(database, "SELECT description, changeset FROM history WHERE step = ?");
  if (!step.with(number).step()) {
    return std::nullopt;
  }
  std::string description = step.text(0);
  std::string changeset = step.blob(1);
  step.with();
  const ChangesetValidator steps(database);
  steps.visit(changeset, [](const RowChange&) {});

  const std::string refusal =
      fmt::format("'{}' cannot be {}", description, backwards ? "undone" : "redone");
  const bool keeps_changes = refuse_if_overtaken(steps, number, changeset, origin.author, refusal);
  if (Statement named(database, "SELECT name FROM baseline WHERE step >= ?");
      named.with(number).step() && changes_the_product(database, changeset)) {
    throw Error("{}, because that would change the baseline '{}'. Delete the baseline first.",
                refusal, named.text(0));
  }
  const Recording recording(database, recorded_tables);
  if (!apply_changeset(database, changeset, backwards, keeps_changes ? "change" : "")) {
    throw Error("{}, because another designer or another program has changed the same rows since.",
                refusal);
  }

  enter_own(database, {0, backwards ? Deed::Kind::undo : Deed::Kind::redo, number, origin,
                       description, recording.changeset()});
  if (changes_shapes(database, std::move(changeset))) {
    drop_unused_rows(database);
  }
  return description;
}

void require_history_from(const Database& database, std::int64_t step) {
  if (const std::int64_t horizon = database.number("SELECT max(step) FROM horizon");
      step < horizon) {
    throw Error(
        "{}: this copy has the history only from step {} on. `clone --history` makes one that has "
        "all of it.",
        database.name(), horizon);
  }
}

void rewind(const Database& database, std::int64_t step, const Progress& progress) {
  Transaction transaction(database, Transaction::Mode::write);
  require_history_from(database, step);
  const ChangesetValidator steps(database);
  Statement later(database,
                  "SELECT description, changeset FROM history WHERE step > ? AND NOT undone "
                  "ORDER BY step DESC");
  for (later.with(step); later.step();) {
    progress.throw_if_cancelled();
    steps.visit(later.blob(1), [](const RowChange&) {});
    if (!apply_changeset(database, later.blob(1), true, "change")) {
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
