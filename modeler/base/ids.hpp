// Stable names for things: random ids for rows, content hashes for geometry and findings.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace maquette {

enum class PartId : std::int64_t {};
enum class RelationId : std::int64_t {};

/// The hash of a part's geometry.
enum class ModelId : std::int64_t {};

/// A positive random number, so that two copies of a project never hand out the same id.
std::int64_t random_id();

/// XXH3, which is the same on every machine and in every release. Chain values through `seed`.
std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed = 0);

/// Sixteen lower-case hexadecimal digits.
std::string to_hex(std::uint64_t value);

}  // namespace maquette
