// Checkpoints: what regeneration has left after each feature, so that a change starts from the
// first feature that it affects. They are a cache, and stay out of the history.
#pragma once

#include "db/database.hpp"
#include "modeler/base/ids.hpp"

#include <vector>

namespace maquette::db {

struct Checkpoint {
  std::string solid;
  std::string tools;
};

/// All the checkpoints that one part is to have.
struct CheckpointChain {
  PartId part;

  /// Each key, with its checkpoint if that is new.
  std::vector<std::pair<std::uint64_t, std::optional<Checkpoint>>> links;
};

/// Reads a checkpoint. Without `with_solid`, one letter stands for a solid that is not empty.
std::optional<Checkpoint> read_checkpoint(const Database& database, std::uint64_t key,
                                          bool with_solid);

/// Adds the new checkpoints, and drops the part's others. Call it in a transaction.
void write_checkpoints(const Database& database, const CheckpointChain& chain);

}  // namespace maquette::db
