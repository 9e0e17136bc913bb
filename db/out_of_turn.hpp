// An edit that is undone or redone after others have gone on working may not fit any more, though
// none of them wrote the same rows.
#pragma once

#include <set>
#include "db/records.hpp"

namespace maquette::db {

/// The decisions whose parts the product does not have.
std::set<PairKey> dangling_decisions(const assembly::Tree& tree, const Records& records);

/// Throws an `Error` if the result does not fit, with half a sentence that says what is in the way.
void require_replay_fits(const assembly::Tree& before, const Records& records_before,
                         const assembly::Tree& after, const Records& records_after);

}  // namespace maquette::db
