#include "db/history.hpp"

#include "modeler/base/text.hpp"

#define SQLITE_ENABLE_SESSION
#include <fmt/chrono.h>
#include <pwd.h>
#include <sqlite3.h>
#include <unistd.h>

#include <array>

namespace maquette::db {
namespace {

// Intent only. Caches, and the statuses that a check sets, stay out of the history.
constexpr std::array recorded_tables{"part",     "relation", "attribute", "material",
                                     "decision", "rule",     "view"};

std::optional<std::string> replay(const Database& database, bool backwards) {
  Transaction transaction(database, Transaction::Mode::write);
  Statement step(
      database,
      backwards
          ? "SELECT step, description, changeset FROM history WHERE NOT undone ORDER BY step DESC "
            "LIMIT 1"
          : "SELECT step, description, changeset FROM history WHERE undone ORDER BY step LIMIT 1");
  if (!step.step()) {
    return std::nullopt;
  }
  const std::int64_t number = step.integer(0);
  std::string description = step.text(1);
  std::string changeset = step.text(2);
  step.with();

  const auto refuse = [](void*, int, sqlite3_changeset_iter*) { return SQLITE_CHANGESET_ABORT; };
  const int status = sqlite3changeset_apply_v2(
      database.handle(), static_cast<int>(changeset.size()), changeset.data(), nullptr, refuse,
      nullptr, nullptr, nullptr, backwards ? SQLITE_CHANGESETAPPLY_INVERT : 0);
  if (status == SQLITE_ABORT || status == SQLITE_CONSTRAINT) {
    throw Error("{}: '{}' cannot be {}, because another program has changed the same rows since.",
                database.name(), description, backwards ? "undone" : "redone");
  }
  database.verify(status);

  Statement(database, "UPDATE history SET undone = ? WHERE step = ?")
      .with(backwards, number)
      .step();
  transaction.commit();
  return description;
}

}  // namespace

std::string user_name() {
  const char* chosen = std::getenv("MAQUETTE_USER");
  const passwd* user = getpwuid(geteuid());
  return as_utf8(chosen != nullptr ? chosen
                 : user != nullptr ? user->pw_name
                                   : std::to_string(geteuid()));
}

std::string time_now() {
  return fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)));
}

void record_step(const Database& database, const std::function<std::string()>& edit) {
  Transaction transaction(database, Transaction::Mode::write);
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
  if (size > 0) {
    database.execute("DELETE FROM history WHERE undone");
    Statement(database,
              "INSERT INTO history (time, author, description, undone, changeset) "
              "VALUES (?, ?, ?, 0, ?)")
        .with(time_now(), user_name(), description,
              Blob{{static_cast<const char*>(bytes), static_cast<std::size_t>(size)}})
        .step();
  }
  transaction.commit();
}

std::optional<std::string> undo_step(const Database& database) {
  return replay(database, true);
}

std::optional<std::string> redo_step(const Database& database) {
  return replay(database, false);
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

}  // namespace maquette::db
