// The results of a design's functions, for people and for scripts.
#pragma once

#include "db/records.hpp"
#include "modeler/verify/result.hpp"

#include <iosfwd>

namespace maquette::report {

struct FunctionStanding {
  layout::Id function;
  std::optional<verify::Result> result;  ///< Nothing if the function was never verified.
  bool is_current = false;

  /// The standing in words: `passed`, `failed`, `blocked`, `waiting`, `out of date` or `not
  /// verified`.
  std::string_view word() const;
};

/// The hash of the rules and decisions that `verify::fingerprints_of` takes.
std::uint64_t hash_of_judgements(const db::Records& records);

/// The standing of each function that has a type, in the order of their verification.
std::vector<FunctionStanding> standings_of(const process::Structure& structure,
                                           const db::Records& records);

/// The standings counted: `2 passed, 1 failed`.
std::string summary_of(std::span<const FunctionStanding> standings);

/// Writes the functions' results. Each standing must have one.
void write_functions(std::ostream& out, const process::Structure& structure,
                     std::span<const FunctionStanding> standings);
void write_functions_json(std::ostream& out, const process::Structure& structure,
                          std::span<const FunctionStanding> standings);

}  // namespace maquette::report
