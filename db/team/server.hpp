// One project on the team's server. assets/server-1.sql has its tables and its functions.
#pragma once

#include "db/team/connection.hpp"
#include "db/team/link.hpp"
#include "modeler/base/geometry.hpp"

#include <span>

namespace maquette::db {

/// Makes the server's tables, or brings them up to date. Returns whether there was anything to do.
bool set_up_server(Connection& connection);

/// Someone whose window has the project open.
struct Person {
  std::string name;
  std::string follows;    ///< The name of the person whose view they follow, if any.
  std::string viewpoint;  ///< It is empty unless someone follows them.

  bool operator==(const Person&) const = default;
};

/// Everything throws `Cancelled`, and an `Error` with its cause. After either, make a new one.
class Server {
 public:
  /// The state of a project that is about to be shared.
  struct Start {
    std::int64_t head;
    std::int64_t uid;
  };

  struct Image {
    std::int64_t number;
    bool is_whole;  ///< It has all the history before it.
    std::int64_t uid;
  };

  /// With `start` it makes the project, which others see only after `commit`.
  Server(const Address& address, Progress& progress, std::optional<Start> start = {});

  const Address& address() const { return connection_.address(); }

  /// The role as of the last `refresh`, which also refuses a project of a newer format.
  Role role() const { return role_; }
  void refresh();

  /// Nobody else adds a deed from now until `commit`.
  void take_turn();
  void commit();

  /// The next deeds after those of the link, or none. One of an unknown kind has no changeset.
  /// Throws if the server's history does not go on from the link's.
  std::vector<Deed> deeds_after(const Link& link);
  void add(const Deed& deed);

  /// The latest comes first.
  std::vector<Image> images();
  std::string content_of(const Image& image);
  void add_image(std::int64_t number, bool is_whole, std::string_view content);

  /// These two leave out the shapes that the server lacks. A box that is not known is empty.
  std::map<ModelId, std::string> shapes(std::span<const ModelId> ids);
  std::map<ModelId, Box> boxes(std::span<const ModelId> ids);
  void add_shape(ModelId id, const Box& box, std::string_view geometry);

  /// Batches of pair results, by their numbers.
  std::map<std::int64_t, std::string> results_after(std::int64_t number);
  std::int64_t add_results(std::string_view content);

  /// The results of a job's shards, by their places from 0.
  std::map<std::int64_t, std::string> shards(std::uint64_t job);
  void add_shard(std::uint64_t job, std::int64_t place, std::string_view content);

  std::map<std::string, Role> members();

  /// No role takes the login out of the team.
  void set_role(const std::string& login, std::optional<Role> role);

  void appear(const Person& own);
  std::vector<Person> others();

  /// After `listen`, `news` waits for "deeds", "results" and "people".
  void listen();
  std::set<std::string> news(std::chrono::milliseconds longest) {
    return connection_.notifications(longest);
  }

 private:
  Connection connection_;
  std::int64_t id_ = 0;
  Role role_ = Role::read;
};

}  // namespace maquette::db
