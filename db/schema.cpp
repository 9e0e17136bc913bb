#include "db/schema.hpp"

#include <array>
#include <map>
#include <utility>

namespace maquette::db {
namespace {

constexpr std::string_view version_1 = R"sql(
CREATE TABLE model (
  id       INTEGER PRIMARY KEY,
  mesh     BLOB,
  geometry BLOB NOT NULL
) STRICT;

CREATE TABLE part (
  id       INTEGER PRIMARY KEY,
  name     TEXT NOT NULL,
  number   TEXT NOT NULL,
  material TEXT NOT NULL,
  model    INTEGER REFERENCES model DEFERRABLE INITIALLY DEFERRED,
  problem  TEXT NOT NULL
) STRICT;

CREATE TABLE relation (
  id       INTEGER PRIMARY KEY,
  parent   INTEGER REFERENCES part DEFERRABLE INITIALLY DEFERRED,
  child    INTEGER NOT NULL REFERENCES part DEFERRABLE INITIALLY DEFERRED,
  sequence INTEGER NOT NULL,
  ordinal  INTEGER NOT NULL,
  r11 REAL NOT NULL, r12 REAL NOT NULL, r13 REAL NOT NULL, x REAL NOT NULL,
  r21 REAL NOT NULL, r22 REAL NOT NULL, r23 REAL NOT NULL, y REAL NOT NULL,
  r31 REAL NOT NULL, r32 REAL NOT NULL, r33 REAL NOT NULL, z REAL NOT NULL,
  CHECK (parent IS NOT child)
) STRICT;

CREATE INDEX relation_by_parent ON relation (parent, sequence);

CREATE TABLE attribute (
  part  INTEGER NOT NULL REFERENCES part DEFERRABLE INITIALLY DEFERRED,
  name  TEXT NOT NULL,
  value TEXT NOT NULL,
  PRIMARY KEY (part, name)
) STRICT;

CREATE TABLE material (
  name    TEXT PRIMARY KEY,
  density REAL NOT NULL CHECK (density > 0)
) STRICT;

CREATE TABLE decision (
  assembly INTEGER NOT NULL,
  a        TEXT NOT NULL,
  b        TEXT NOT NULL,
  kind     TEXT NOT NULL,
  body_a   INTEGER NOT NULL,
  body_b   INTEGER NOT NULL,
  status   TEXT NOT NULL,
  note     TEXT NOT NULL,
  assignee TEXT NOT NULL,
  author   TEXT NOT NULL,
  time     TEXT NOT NULL,
  model_a  INTEGER NOT NULL,
  model_b  INTEGER NOT NULL,
  a_from_b BLOB NOT NULL,
  PRIMARY KEY (assembly, a, b, kind, body_a, body_b)
) STRICT;

CREATE TABLE rule (
  number    INTEGER PRIMARY KEY,
  a         TEXT NOT NULL,
  b         TEXT NOT NULL,
  clearance REAL CHECK (clearance > 0),
  note      TEXT NOT NULL
) STRICT;

CREATE TABLE view (
  name    TEXT PRIMARY KEY,
  content TEXT NOT NULL
) STRICT;

CREATE TABLE history (
  step        INTEGER PRIMARY KEY,
  time        TEXT NOT NULL,
  author      TEXT NOT NULL,
  description TEXT NOT NULL,
  undone      INTEGER NOT NULL,
  changeset   BLOB NOT NULL
) STRICT;

CREATE TABLE pair_result (
  key     INTEGER PRIMARY KEY,
  verdict BLOB NOT NULL
) STRICT;

CREATE TABLE finding (
  id        INTEGER PRIMARY KEY,
  kind      TEXT NOT NULL,
  a         TEXT NOT NULL,
  b         TEXT NOT NULL,
  figure    REAL NOT NULL,
  tolerance REAL NOT NULL,
  clearance REAL NOT NULL,
  step      INTEGER NOT NULL,
  resolved  TEXT NOT NULL
) STRICT;
)sql";

constexpr std::string_view version_2 = R"sql(
ALTER TABLE part ADD COLUMN owner TEXT NOT NULL DEFAULT '';
ALTER TABLE relation ADD COLUMN fixed INTEGER NOT NULL DEFAULT 0;

CREATE INDEX relation_by_child ON relation (child);

CREATE TABLE datum (
  part INTEGER PRIMARY KEY REFERENCES part DEFERRABLE INITIALLY DEFERRED,
  r11 REAL NOT NULL, r12 REAL NOT NULL, r13 REAL NOT NULL, x REAL NOT NULL,
  r21 REAL NOT NULL, r22 REAL NOT NULL, r23 REAL NOT NULL, y REAL NOT NULL,
  r31 REAL NOT NULL, r32 REAL NOT NULL, r33 REAL NOT NULL, z REAL NOT NULL
) STRICT;

CREATE TABLE imported (
  relation INTEGER PRIMARY KEY,
  assembly INTEGER,
  r11 REAL NOT NULL, r12 REAL NOT NULL, r13 REAL NOT NULL, x REAL NOT NULL,
  r21 REAL NOT NULL, r22 REAL NOT NULL, r23 REAL NOT NULL, y REAL NOT NULL,
  r31 REAL NOT NULL, r32 REAL NOT NULL, r33 REAL NOT NULL, z REAL NOT NULL
) STRICT;

INSERT INTO imported
SELECT id, parent, r11, r12, r13, x, r21, r22, r23, y, r31, r32, r33, z FROM relation;

CREATE TABLE change (
  number   INTEGER PRIMARY KEY,
  kind     TEXT NOT NULL,
  relation INTEGER NOT NULL,
  path     TEXT NOT NULL,
  detail   TEXT NOT NULL
) STRICT;

CREATE TABLE edition (
  mark INTEGER NOT NULL
) STRICT;

INSERT INTO edition VALUES (0);
)sql";

constexpr std::string_view version_3 = R"sql(
CREATE TABLE setting (
  name  TEXT PRIMARY KEY,
  value REAL NOT NULL CHECK (value >= 0)
) STRICT;

ALTER TABLE finding ADD COLUMN hole_offset REAL NOT NULL DEFAULT 0.1;
ALTER TABLE finding ADD COLUMN hole_tilt REAL NOT NULL DEFAULT 0.5;
ALTER TABLE finding ADD COLUMN face_gap REAL NOT NULL DEFAULT 1;
)sql";

constexpr std::string_view version_4 = R"sql(
CREATE TABLE parameter (
  part       INTEGER NOT NULL REFERENCES part DEFERRABLE INITIALLY DEFERRED,
  name       TEXT NOT NULL,
  expression TEXT NOT NULL,
  unit       TEXT NOT NULL CHECK (unit IN ('mm', 'deg', '')),
  PRIMARY KEY (part, name)
) STRICT;

CREATE TABLE feature_model (
  part    INTEGER PRIMARY KEY REFERENCES part DEFERRABLE INITIALLY DEFERRED,
  base    INTEGER REFERENCES model DEFERRABLE INITIALLY DEFERRED,
  content TEXT NOT NULL,
  plans   BLOB
) STRICT;

CREATE TABLE position (
  relation   INTEGER NOT NULL REFERENCES relation DEFERRABLE INITIALLY DEFERRED,
  name       TEXT NOT NULL CHECK (name IN ('x', 'y', 'z', 'rx', 'ry', 'rz')),
  expression TEXT NOT NULL,
  PRIMARY KEY (relation, name)
) STRICT;

CREATE TABLE saved_feature (
  name    TEXT NOT NULL PRIMARY KEY,
  content TEXT NOT NULL
) STRICT;

CREATE TABLE checkpoint (
  key   INTEGER PRIMARY KEY,
  part  INTEGER NOT NULL,
  tools BLOB,
  solid BLOB
) STRICT;
CREATE INDEX checkpoint_by_part ON checkpoint (part);
)sql";

constexpr std::string_view version_5 = R"sql(
CREATE TABLE design_item (
  id      TEXT NOT NULL PRIMARY KEY,
  content TEXT NOT NULL
) STRICT;

CREATE TABLE attachment (
  relation INTEGER PRIMARY KEY REFERENCES relation DEFERRABLE INITIALLY DEFERRED,
  content  TEXT NOT NULL
) STRICT;

CREATE TABLE function_result (
  function TEXT NOT NULL PRIMARY KEY,
  content  TEXT NOT NULL
) STRICT;
)sql";

constexpr std::string_view version_6 = R"sql(
ALTER TABLE relation ADD COLUMN instance TEXT NOT NULL DEFAULT '';
)sql";

constexpr std::string_view version_7 = R"sql(
CREATE TABLE raised_problem (
  id       INTEGER PRIMARY KEY,
  title    TEXT NOT NULL,
  path     TEXT NOT NULL,
  x REAL NOT NULL, y REAL NOT NULL, z REAL NOT NULL,
  to_x REAL NOT NULL, to_y REAL NOT NULL, to_z REAL NOT NULL,
  status   TEXT NOT NULL,
  note     TEXT NOT NULL,
  assignee TEXT NOT NULL,
  author   TEXT NOT NULL,
  time     TEXT NOT NULL
) STRICT;
)sql";

constexpr std::string_view version_8 = R"sql(
CREATE TABLE mark (
  id       INTEGER PRIMARY KEY,
  kind     TEXT NOT NULL CHECK (kind IN ('note', 'text', 'arrow', 'cloud', 'dimension')),
  text     TEXT NOT NULL,
  path     TEXT NOT NULL,
  x REAL NOT NULL, y REAL NOT NULL, z REAL NOT NULL,
  to_path  TEXT NOT NULL,
  to_x REAL NOT NULL, to_y REAL NOT NULL, to_z REAL NOT NULL,
  view     TEXT NOT NULL,
  author   TEXT NOT NULL,
  time     TEXT NOT NULL,
  model_a  INTEGER NOT NULL,
  model_b  INTEGER NOT NULL,
  a_from_b BLOB NOT NULL
) STRICT;

CREATE TABLE motion_item (
  name    TEXT PRIMARY KEY,
  content TEXT NOT NULL
) STRICT;

ALTER TABLE relation ADD COLUMN colours TEXT NOT NULL DEFAULT '';
ALTER TABLE finding ADD COLUMN clearings TEXT NOT NULL DEFAULT '';
)sql";

constexpr std::string_view version_9 = R"sql(
CREATE TABLE baseline (
  name   TEXT PRIMARY KEY,
  step   INTEGER NOT NULL CHECK (step >= 0),
  author TEXT NOT NULL,
  time   TEXT NOT NULL
) STRICT;

CREATE TABLE comment (
  id       INTEGER PRIMARY KEY,
  thread   INTEGER NOT NULL,
  title    TEXT NOT NULL,
  author   TEXT NOT NULL,
  time     TEXT NOT NULL,
  text     TEXT NOT NULL,
  status   TEXT NOT NULL,
  assignee TEXT NOT NULL,
  outcome  TEXT NOT NULL,
  stamp    INTEGER NOT NULL
) STRICT;

ALTER TABLE decision ADD COLUMN thread INTEGER NOT NULL DEFAULT 0;
)sql";

constexpr std::string_view version_10 = R"sql(
CREATE TABLE team (
  address  TEXT NOT NULL,
  project  TEXT NOT NULL,
  trust    INTEGER NOT NULL,
  role     TEXT NOT NULL,
  head     INTEGER NOT NULL,
  head_uid INTEGER NOT NULL,
  results  INTEGER NOT NULL,
  within   INTEGER
) STRICT;

CREATE TABLE outbox (
  number      INTEGER PRIMARY KEY,
  uid         INTEGER NOT NULL,
  kind        TEXT NOT NULL CHECK (kind IN ('edit', 'undo', 'redo')),
  target      INTEGER NOT NULL,
  time        TEXT NOT NULL,
  author      TEXT NOT NULL,
  description TEXT NOT NULL,
  changeset   BLOB NOT NULL,
  bookkeeping BLOB NOT NULL
) STRICT;

CREATE TABLE conflict (
  number      INTEGER PRIMARY KEY,
  time        TEXT NOT NULL,
  author      TEXT NOT NULL,
  description TEXT NOT NULL,
  sides       BLOB NOT NULL,
  edits       BLOB NOT NULL
) STRICT;

CREATE TABLE unsent_result (
  key INTEGER PRIMARY KEY
) STRICT;

CREATE TABLE horizon (
  step INTEGER NOT NULL
) STRICT;
)sql";

constexpr std::array steps_so_far{version_1, version_2, version_3, version_4, version_5,
                                  version_6, version_7, version_8, version_9, version_10};

std::size_t version_of(const Database& database, std::size_t newest) {
  const std::int64_t version = database.number("PRAGMA user_version");
  if (version < 0 || std::cmp_greater(version, newest)) {
    throw Error(
        "{}: the project has format version {}, and this Maquette reads up to {}. Use a newer "
        "Maquette.",
        database.name(), version, newest);
  }
  return version;
}

struct Definition {
  std::string table;  ///< The table that an index is on.
  std::string sql;    ///< The SQL without blanks, since SQLite's versions differ in those.

  bool operator==(const Definition&) const = default;
};

std::map<std::string, Definition> definitions_in(const Database& database) {
  std::map<std::string, Definition> definitions;
  for (Statement row(database,
                     "SELECT lower(name), lower(tbl_name), sql FROM sqlite_schema "
                     "WHERE lower(type) <> 'trigger'");
       row.step();) {
    Definition& own = definitions[row.text(0)] = {row.text(1), row.text(2)};
    std::erase_if(own.sql, [](unsigned char letter) { return letter <= ' '; });
  }
  return definitions;
}

}  // namespace

std::span<const std::string_view> migrations() {
  return steps_so_far;
}

void migrate(const Database& database, std::span<const std::string_view> steps) {
  if (version_of(database, steps.size()) == steps.size()) {
    return;
  }

  // Ask again under the lock: another process may have migrated the file meanwhile.
  Transaction transaction(database, Transaction::Mode::write);
  for (const std::string_view step : steps.subspan(version_of(database, steps.size()))) {
    database.execute(std::string(step));
  }
  database.execute(fmt::format("PRAGMA user_version = {}", steps.size()));
  transaction.commit();
}

bool require_known_schema(const Database& database) {
  const Transaction snapshot(database, Transaction::Mode::read);
  const std::size_t version = version_of(database, steps_so_far.size());
  if (version == 0) {
    throw damaged(database, "it names no format version");
  }
  const Database model = Database::temporary(database.name());
  migrate(model, migrations().first(version));
  const std::map<std::string, Definition> expected = definitions_in(model);
  std::map<std::string, Definition> found = definitions_in(database);

  for (const auto& [name, definition] : expected) {
    if (const auto own = found.extract(name); !own || own.mapped() != definition) {
      throw damaged(database,
                    fmt::format("the table '{}' is missing or altered", definition.table));
    }
  }
  // Each write would run the expressions of an index that another program has added.
  for (const auto& [name, definition] : found) {
    if (expected.contains(definition.table)) {
      throw Error("{}: another program has added the index '{}' to the table '{}'. Drop it first.",
                  database.name(), name, definition.table);
    }
  }
  return version == steps_so_far.size();
}

}  // namespace maquette::db
