#include "db/team/server.hpp"

#include "db/schema.hpp"
#include "modeler/base/bytes.hpp"

#include <fmt/format.h>
#include <assets/embedded.hpp>

namespace maquette::db {
namespace {

// Each step takes the server from one format to the next. A released step never changes.
constexpr std::array server_steps{assets::server_1_sql};

constexpr int deeds_at_once = 500;

// It keeps two administrators from setting one server up at once.
constexpr const char* set_up_lock = "SELECT pg_advisory_xact_lock(7881706611451000)";

std::int64_t format_of(Connection& connection) {
  const bool is_set_up =
      connection.ask("SELECT count(*) FROM pg_namespace WHERE nspname = 'maquette'").integer(0, 0) >
      0;
  const std::int64_t format =
      is_set_up ? connection.ask("SELECT maquette.format_version()").integer(0, 0) : 0;
  if (format < 0 || format > std::ssize(server_steps)) {
    throw Error(
        "The server at {} has format {}, and this Maquette knows up to {}. Upgrade Maquette.",
        connection.address().place(), format, server_steps.size());
  }
  return format;
}

std::string array_of(std::span<const ModelId> ids) {
  std::vector<std::int64_t> numbers(ids.size());
  std::ranges::transform(ids, numbers.begin(),
                         [](ModelId id) { return static_cast<std::int64_t>(id); });
  return fmt::format("{{{}}}", fmt::join(numbers, ","));
}

template <typename Key>
std::map<Key, std::string> by_first_column(const Rows& rows) {
  std::map<Key, std::string> all;
  for (int row = 0; row < rows.size(); ++row) {
    all.emplace(static_cast<Key>(rows.integer(row, 0)), rows.bytes(row, 1));
  }
  return all;
}

}  // namespace

bool set_up_server(Connection& connection) {
  connection.execute(fmt::format("BEGIN; {}", set_up_lock));
  const std::int64_t format = format_of(connection);
  if (format == 0 &&
      connection.ask("SELECT has_database_privilege(current_database(), 'CREATE')::int::bigint")
              .integer(0, 0) == 0) {
    throw Error(
        "The database at {} has no tables for Maquette, and your login may not make them. Ask its "
        "owner to run `maquette server URL`.",
        connection.address().place());
  }
  for (std::int64_t next = format; next < std::ssize(server_steps); ++next) {
    connection.execute(server_steps.at(next));
    connection.ask("UPDATE maquette.format SET version = $1", next + 1);
  }
  connection.execute("COMMIT");
  return format < std::ssize(server_steps);
}

Server::Server(const Address& address, Progress& progress, std::optional<Start> start)
    : connection_(address, progress) {
  const std::int64_t format = format_of(connection_);
  if (format == 0 && start) {
    set_up_server(connection_);
  } else if (format == 0) {
    throw Error(
        "The database at {} has no shared projects. Check the address, or `maquette share` one "
        "first.",
        address.place());
  } else if (format < std::ssize(server_steps)) {
    throw Error(
        "The server at {} has the older format {}. Ask its owner to run `maquette server URL`.",
        address.place(), format);
  }
  if (start) {
    connection_.execute("BEGIN");
    connection_.ask("SELECT maquette.add_project($1, $2, $3, $4)", address.project, start->head,
                    start->uid, migrations().size());
  }
  refresh();
}

void Server::refresh() {
  const Rows found = connection_.ask("SELECT * FROM maquette.find_project($1)", address().project);
  id_ = found.integer(0, 0);
  role_ = role_named(found.bytes(0, 1));
  if (found.integer(0, 2) > std::ssize(migrations())) {
    throw Error(
        "The project at {} has format version {}, and this Maquette reads up to {}. Upgrade "
        "Maquette.",
        address().place(), found.integer(0, 2), migrations().size());
  }
}

void Server::take_turn() {
  connection_.execute(fmt::format("BEGIN; SELECT maquette.take_turn({})", id_));
}

void Server::commit() {
  connection_.execute("COMMIT");
}

std::vector<Deed> Server::deeds_after(const Link& link) {
  const Rows rows = connection_.ask(
      "SELECT number, kind, target, author, time, uid, description, CASE WHEN number > $2 THEN "
      "changeset END "
      "FROM maquette.deeds_from($1, $2, $3)",
      id_, link.head, deeds_at_once);
  if (rows.integer(0, 0) != link.head || rows.integer(0, 5) != link.head_uid) {
    throw Error(
        "The history of '{}' at {} is not the one that this copy has followed. Was the server "
        "restored from a backup? "
        "`share --stop` frees this copy with all its work, and it can then be shared under a new "
        "name.",
        address().project, address().place());
  }
  if (rows.size() > 1) {
    refresh();  // A newer Maquette may have written them.
  }
  std::vector<Deed> deeds;
  for (int row = 1; row < rows.size(); ++row) {
    const auto* kind = std::ranges::find(Deed::kind_names, rows.bytes(row, 1));
    const bool is_known = kind != Deed::kind_names.end();
    deeds.push_back({rows.integer(row, 0),
                     static_cast<Deed::Kind>(is_known ? kind - Deed::kind_names.begin() : 0),
                     rows.integer(row, 2),
                     {rows.text(row, 3), rows.text(row, 4), rows.integer(row, 5)},
                     rows.text(row, 6),
                     std::string(is_known ? rows.bytes(row, 7) : "")});
  }
  return deeds;
}

void Server::add(const Deed& deed) {
  connection_.ask("SELECT maquette.add_deed($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)", id_,
                  deed.number, deed.origin.uid,
                  Deed::kind_names.at(static_cast<std::size_t>(deed.kind)), deed.target,
                  deed.origin.time, deed.origin.author, deed.description, Blob{deed.changeset},
                  migrations().size());
}

std::vector<Server::Image> Server::images() {
  const Rows rows = connection_.ask("SELECT * FROM maquette.images($1)", id_);
  std::vector<Image> all(rows.size());
  for (int row = 0; row < rows.size(); ++row) {
    all[row] = {rows.integer(row, 0), rows.integer(row, 1) != 0, rows.integer(row, 2)};
  }
  return all;
}

std::string Server::content_of(const Image& image) {
  return std::string(
      connection_.ask("SELECT maquette.image_at($1, $2, $3)", id_, image.number, image.is_whole)
          .bytes(0, 0));
}

void Server::add_image(std::int64_t number, bool is_whole, std::string_view content) {
  connection_.ask("SELECT maquette.add_image($1, $2, $3, $4)", id_, number, is_whole,
                  Blob{content});
}

std::map<ModelId, std::string> Server::shapes(std::span<const ModelId> ids) {
  return by_first_column<ModelId>(
      connection_.ask("SELECT hash, geometry FROM maquette.shapes($1, $2)", id_, array_of(ids)));
}

std::map<ModelId, Box> Server::boxes(std::span<const ModelId> ids) {
  std::map<ModelId, Box> all;
  for (const auto& [id, bytes] : by_first_column<ModelId>(
           connection_.ask("SELECT * FROM maquette.boxes($1, $2)", id_, array_of(ids)))) {
    const Box box = bytes.size() == sizeof(Box) ? from_bytes<Box>(bytes) : Box();
    all[id] = box.min().allFinite() && box.max().allFinite() ? box : Box();
  }
  return all;
}

void Server::add_shape(ModelId id, const Box& box, std::string_view geometry) {
  connection_.ask("SELECT maquette.add_shape($1, $2, $3, $4)", id_, id, Blob{to_bytes(box)},
                  Blob{geometry});
}

std::map<std::int64_t, std::string> Server::results_after(std::int64_t number) {
  return by_first_column<std::int64_t>(
      connection_.ask("SELECT number, content FROM maquette.results_after($1, $2)", id_, number));
}

std::int64_t Server::add_results(std::string_view content) {
  return connection_.ask("SELECT maquette.add_results($1, $2)", id_, Blob{content}).integer(0, 0);
}

std::map<std::int64_t, std::string> Server::shards(std::uint64_t job) {
  return by_first_column<std::int64_t>(
      connection_.ask("SELECT place, content FROM maquette.shards($1, $2)", id_, job));
}

void Server::add_shard(std::uint64_t job, std::int64_t place, std::string_view content) {
  connection_.ask("SELECT maquette.add_shard($1, $2, $3, $4)", id_, job, place, Blob{content});
}

std::map<std::string, Role> Server::members() {
  const Rows rows = connection_.ask("SELECT * FROM maquette.members($1)", id_);
  std::map<std::string, Role> all;
  for (int row = 0; row < rows.size(); ++row) {
    all[rows.text(row, 0)] = role_named(rows.bytes(row, 1));
  }
  return all;
}

void Server::set_role(const std::string& login, std::optional<Role> role) {
  connection_.ask("SELECT maquette.set_role($1, $2, $3)", id_, login,
                  role ? name_of(*role) : "none");
}

void Server::appear(const Person& own) {
  connection_.ask("SELECT maquette.appear($1, $2, $3, $4)", id_, own.name, own.follows,
                  own.viewpoint);
}

std::vector<Person> Server::others() {
  const Rows rows =
      connection_.ask("SELECT name, follows, viewpoint FROM maquette.others($1)", id_);
  std::vector<Person> all(rows.size());
  for (int row = 0; row < rows.size(); ++row) {
    all[row] = {rows.text(row, 0), rows.text(row, 1), rows.text(row, 2)};
  }
  return all;
}

void Server::listen() {
  connection_.execute(fmt::format("LISTEN maquette_{}", id_));
}

}  // namespace maquette::db
