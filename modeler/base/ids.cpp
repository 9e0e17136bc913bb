#include "modeler/base/ids.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <limits>
#include <random>

namespace maquette {

std::int64_t random_id() {
  thread_local std::mt19937_64 generator = [] {
    std::random_device device;
    std::seed_seq seed{device(), device(), device(), device()};
    return std::mt19937_64(seed);
  }();
  constexpr auto largest = std::numeric_limits<std::int64_t>::max();
  return std::uniform_int_distribution<std::int64_t>(1, largest)(generator);
}

std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

std::string to_hex(std::uint64_t value) {
  return fmt::format("{:016x}", value);
}

}  // namespace maquette
