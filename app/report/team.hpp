// Syncs and conflicts, as text and JSON.
#pragma once

#include "app/project/team/sync.hpp"

#include <iosfwd>

namespace maquette::report {

/// "Ana undid: Move /top/lid".
std::string line_of(const db::Deed& deed);

/// `conflicts` are all that are open, and not only the new ones.
void write_sync_text(std::ostream& out, const project::Synced& synced,
                     std::span<const db::Conflict> conflicts);
void write_sync_json(std::ostream& out, const project::Synced& synced,
                     std::span<const db::Conflict> conflicts);

void write_conflicts_text(std::ostream& out, std::span<const db::Conflict> conflicts);
void write_conflicts_json(std::ostream& out, std::span<const db::Conflict> conflicts);

}  // namespace maquette::report
