#include "db/team/link.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/environment.hpp"

namespace maquette::db {
namespace {

std::uint64_t trust_in(const std::string& address) {
  return hash_bytes(to_bytes(platform::machine_mark(), platform::login_name(), address));
}

}  // namespace

std::string_view name_of(Role role) {
  return role_names.at(static_cast<std::size_t>(role));
}

Role role_named(std::string_view name) {
  const auto* found = std::ranges::find(role_names, name);
  return static_cast<Role>(found == role_names.end() ? 0 : found - role_names.begin());
}

void require_role(Role role, const std::set<std::string>& tables) {
  const bool is_a_comment = std::ranges::all_of(tables, [](const std::string& table) {
    return is_among("comment decision raised_problem mark view", table);
  });
  if (role < (is_a_comment ? Role::comment : Role::edit)) {
    throw Error(
        "Your role in this team is '{}', and this needs '{}'. The project's owner can grant it, "
        "and `sync` then learns of that.",
        name_of(role), is_a_comment ? "comment" : "edit");
  }
}

bool is_shared(const Database& database) {
  return Statement(database, "SELECT 1 FROM team").step();
}

std::optional<Link> read_link(const Database& database) {
  Statement row(database,
                "SELECT address, project, role, head, head_uid, results, within, trust FROM team");
  if (!row.step()) {
    return std::nullopt;
  }
  Link link{Address::from(row.text(0)),
            role_named(row.bytes(2)),
            row.integer(3),
            row.integer(4),
            row.integer(5),
            row.optional<PartId>(6),
            row.integer<std::uint64_t>(7) == trust_in(row.text(0))};
  link.address.project = row.text(1);
  return link;
}

Link link_of(const Database& database) {
  std::optional<Link> link = read_link(database);
  if (!link) {
    throw Error("{}: the project is not shared. `maquette share` puts it on a server.",
                database.name());
  }
  return std::move(*link);
}

void write_link(const Database& database, const Link& link) {
  const std::string address = link.address.stored();
  database.execute("DELETE FROM team");
  Statement(database, "INSERT INTO team VALUES (?, ?, ?, ?, ?, ?, ?, ?)")
      .with(address, link.address.project, link.is_trusted ? trust_in(address) : 0,
            name_of(link.role), link.head, link.head_uid, link.results, link.within)
      .step();
}

void delete_link(const Database& database) {
  database.execute("DELETE FROM team; DELETE FROM outbox; DELETE FROM unsent_result");
}

Address trusted_address_of(const Database& database) {
  const Link link = link_of(database);
  if (!link.is_trusted) {
    throw Error(
        "{} was shared through {} by another user or on another machine. If you trust that server, "
        "sync once.",
        database.name(), link.address.place());
  }
  return link.address;
}

void add_unsent(const Database& database, const Unsent& unsent) {
  const Deed& deed = unsent.deed;
  Statement(database, "INSERT INTO outbox VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)")
      .with(deed.number, deed.origin.uid, Deed::kind_names.at(static_cast<std::size_t>(deed.kind)),
            deed.target, deed.origin.time, deed.origin.author, deed.description,
            Blob{deed.changeset}, Blob{unsent.bookkeeping})
      .step();
}

std::vector<Unsent> read_outbox(const Database& database) {
  std::vector<Unsent> all;
  for (Statement row(database, "SELECT * FROM outbox ORDER BY number"); row.step();) {
    const auto kind = std::ranges::find(Deed::kind_names, row.bytes(2)) - Deed::kind_names.begin();
    all.push_back({{row.integer(0),
                    static_cast<Deed::Kind>(kind % std::ssize(Deed::kind_names)),
                    row.integer(3),
                    {row.text(5), row.text(4), row.integer(1)},
                    row.text(6),
                    row.blob(7)},
                   row.blob(8)});
  }
  return all;
}

std::size_t count_unsent(const Database& database) {
  return database.number("SELECT count(*) FROM outbox");
}

void drop_unsent(const Database& database, std::int64_t last) {
  Statement(database, "DELETE FROM outbox WHERE number <= ?").with(last).step();
}

std::int64_t add_conflict(const Database& database, const Conflict& conflict,
                          std::string_view edits) {
  Statement(database, "INSERT INTO conflict VALUES (NULL, ?, ?, ?, ?, ?)")
      .with(conflict.time, conflict.author, conflict.description, Blob{to_bytes(conflict.sides)},
            Blob{edits})
      .step();
  return database.number("SELECT last_insert_rowid()");
}

std::vector<Conflict> read_conflicts(const Database& database) {
  std::vector<Conflict> all;
  for (Statement row(
           database,
           "SELECT number, time, author, description, sides FROM conflict ORDER BY number");
       row.step();) {
    all.push_back({row.integer(0), row.text(1), row.text(2), row.text(3),
                   from_bytes<std::vector<Conflict::Sides>>(row.bytes(4))});
  }
  return all;
}

std::string take_conflict(const Database& database, std::int64_t number) {
  Statement row(database, "DELETE FROM conflict WHERE number = ? RETURNING edits");
  if (!row.with(number).step()) {
    throw Error("There is no conflict {}. `maquette conflicts` lists them.", number);
  }
  return row.blob(0);
}

void add_absent_shapes(const Database& database, const std::set<ModelId>& ids) {
  Statement insert(database, "INSERT OR IGNORE INTO model (id, geometry) VALUES (?, x'')");
  for (const ModelId id : ids) {
    insert.with(id).step();
  }
}

}  // namespace maquette::db
