// The shapes of a shared project come from the server when they are needed. A part whose shape is
// not here stands in the mock-up without one, and so is listed as not checked.
#pragma once

#include "app/project/services.hpp"
#include "db/project.hpp"

namespace maquette::project {

/// Those of the product's present shapes that are only on the server.
std::set<ModelId> absent_shapes_in(const db::Project& project, const assembly::Tree& tree);

/// Fetches them all, or for a clone of one subassembly those of it and of its surroundings. Returns
/// how many have come. Throws `Error` and `Cancelled`.
std::size_t fetch_wanted(const db::Project& project, const assembly::Tree& tree, Progress& progress,
                         db::Server* server = nullptr);

/// Calls `fetch_wanted` if a shape is absent that is not among `asked_for`, and returns those that
/// are absent then. A failure becomes a notice.
std::set<ModelId> absent_after_fetching(const db::Project& project, const assembly::Tree& tree,
                                        const std::set<ModelId>& asked_for,
                                        const Services& services);

/// The tree with stand-ins for the parts that have these shapes. Its occurrences are the same.
std::shared_ptr<const assembly::Tree> without_shapes(std::shared_ptr<const assembly::Tree> tree,
                                                     const std::set<ModelId>& absent);

/// Throws an `Error` if an edit would write a stand-in over its part.
void refuse_stand_ins(const assembly::Bom& written);

}  // namespace maquette::project
