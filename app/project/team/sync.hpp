// Shares a project through a team's server, and keeps a copy in step with it. docs/team.md has the
// method. Everything throws `Cancelled`, or an `Error` with the cause, and leaves the copy usable.
#pragma once

#include "app/project/document.hpp"
#include "db/team/server.hpp"

namespace maquette::project {

struct Synced {
  std::vector<db::Deed> taken;  ///< The others' deeds, without their changesets.
  std::size_t sent = 0;
  std::size_t conflicts = 0;  ///< So many are new.
  std::size_t shapes = 0;     ///< This and the next count what has come.
  std::size_t results = 0;
};

/// The server of a shared project, for work that the user has asked for. That makes it trusted.
db::Server server_of(const Document& document, Progress& progress);

/// Takes in the others' deeds, merges the user's own into them, and sends those. Then it exchanges
/// pair results, and fetches the shapes that are wanted.
Synced sync(Document& document, db::Server& server, const Services& services);

/// Runs `edit` on the team's latest state while nobody else can add to that, and sends the result.
void edit_in_turn(Document& document, const Services& services, const std::function<void()>& edit);

void share(Document& document, const db::Address& address, const Services& services);

/// Frees the copy from its server. It first fetches the shapes that it lacks, if it can.
void stop_sharing(Document& document, const Services& services);

struct CloneOptions {
  std::string within;         ///< The path of the one subassembly whose shapes are wanted, if any.
  bool with_history = false;  ///< All steps, and not only the latest.
};

/// It fetches no shapes. The file appears whole or not at all.
Document clone(db::Server& server, const std::filesystem::path& file, const CloneOptions& options,
               const Services& services);

/// Makes the shapes of the whole product wanted from now on.
void want_all_shapes(const Document& document);

/// Ends a conflict. With `keeps_mine` its edit is made now, as a step that can be undone.
void settle_conflict(Document& document, std::int64_t number, bool keeps_mine,
                     const Services& services);

}  // namespace maquette::project
