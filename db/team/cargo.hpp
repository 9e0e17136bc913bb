// What goes between a project and its server besides deeds: images, shapes and pair results.
#pragma once

#include <future>
#include "db/team/incoming.hpp"
#include "db/team/server.hpp"
#include "modeler/assembly/mockup.hpp"

namespace maquette::db {

/// An image is a compressed project without geometry, caches or link. It has the last `most_steps`
/// of the history. Call it inside a transaction.
std::string image_of(const Database& database, std::int64_t most_steps);

/// An image of a product that has no history.
std::string image_of(const assembly::Bom& bom);

/// An image as a passing database in the present format. Its product is read on another core
/// meanwhile, so ask `is_sound` before anything of it is kept.
class OpenImage {
 public:
  /// Throws `Cancelled`, and an `Error` if it is no project or its pages are damaged.
  OpenImage(std::string_view image, const std::string& name, const ProductCheck& check,
            const Progress& progress);

  const Database& database() const { return database_; }
  bool is_sound() const { return is_sound_.get(); }

 private:
  std::string bytes_;
  Database database_;
  std::shared_future<bool> is_sound_;  // Last, since its thread reads the bytes.
};

/// Sends those of the shapes that the server lacks. Throws an `Error` if one is not here either.
void send_shapes(const Database& database, Server& server, const std::set<ModelId>& ids,
                 Progress& progress);
void send_shapes(const assembly::Draft& draft, Server& server);
void send_all_shapes(const Database& database, Server& server, Progress& progress);

void note_all_results_unsent(const Database& database);

/// Sends the pair results that were found here, if the role may, and takes in those of the others.
/// Returns how many have come.
std::size_t exchange_results(const Database& database, Server& server);

}  // namespace maquette::db
