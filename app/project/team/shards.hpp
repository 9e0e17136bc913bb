// Divides long work among machines, whose results meet on the team's server. A shard leaves its
// result whole or not at all, and one that is there already does nothing. Everything throws
// `Cancelled` and `Error`; to gather throws an `Error` that lists the shards that are missing.
#pragma once

#include "app/project/team/sync.hpp"

namespace maquette::project {

struct Shard {
  std::size_t place;  ///< From 0.
  std::size_t count;
};

/// These return false if the server had the result already.
bool check_shard(Document& document, const interference::Limits& limits, Shard shard,
                 const Services& services);
bool prove_shard(Document& document, double tolerance, Shard shard, const Services& services);
bool import_shard(Document& document, std::span<const std::filesystem::path> files,
                  const exchange::ImportOptions& options, Shard shard, const Services& services);

/// Takes in the pair results, and with `with_studies` the proofs, for the document's next check.
void gather_check(Document& document, const interference::Limits& limits, bool with_studies,
                  std::size_t count, const Services& services);

/// Adds the files to an assembly in their order, as one step. Returns its description.
std::string gather_import(Document& document, std::span<const std::filesystem::path> files,
                          const exchange::ImportOptions& options, const std::string& into,
                          std::size_t count, const Services& services);

}  // namespace maquette::project
