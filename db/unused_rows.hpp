// Keeps a project from growing by shapes and caches that nothing needs any more. Call these in a
// transaction.
#pragma once

#include "db/database.hpp"

namespace maquette::db {

/// Visits each shape that a changeset names, before or after its change.
void visit_shapes(const Database& database, std::string changeset,
                  const std::function<void(std::int64_t)>& visit);

/// Whether a changeset gives any part another shape, or adds or deletes a part that has one.
bool changes_shapes(const Database& database, std::string changeset);

/// Packs the shapes that no part has now, and drops their meshes. Drops the shapes that no undo or
/// redo can bring back either, and the checkpoints of deleted parts.
void drop_unused_rows(const Database& database);

}  // namespace maquette::db
