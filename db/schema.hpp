// The tables of a project file, as the steps that build them. docs/project-file.md describes them.
#pragma once

#include "db/database.hpp"

#include <span>

namespace maquette::db {

/// "MAQT", in the SQLite header.
inline constexpr std::int64_t application_id = 0x4D415154;

/// Step N turns format version N - 1 into N. A released step never changes: add another.
std::span<const std::string_view> migrations();

/// Runs the steps that the file lacks, all in one transaction. Throws `Error` if the file is of a
/// newer version than `steps` reach.
void migrate(const Database& database, std::span<const std::string_view> steps);

/// Throws `Error` unless the file is of a version that this program knows, and has exactly that
/// version's tables and indices. What else it holds is never used, and so may stay. Returns whether
/// the version is the newest.
bool require_known_schema(const Database& database);

}  // namespace maquette::db
