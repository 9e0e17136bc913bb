// The results of a design's functions, for people and for scripts.
#pragma once

#include "db/records.hpp"
#include "modeler/verify/result.hpp"

#include <iosfwd>

namespace maquette::report {

struct FunctionStanding {
  layout::Id function;
  std::optional<verify::Result> result;  ///< Nothing if it was never verified.
  bool is_current = false;

  /// `passed`, `failed`, `blocked`, `waiting`, `out of date` or `not verified`.
  std::string_view word() const;
};

/// What `verify::fingerprints_of` takes for the rules and decisions.
std::uint64_t hash_of_judgements(const db::Records& records);

/// For each function that has a type, in the order of their verification.
std::vector<FunctionStanding> standings_of(const process::Structure& structure,
                                           const db::Records& records);

/// `2 passed, 1 failed`.
std::string summary_of(std::span<const FunctionStanding> standings);

/// Each must have a result.
void write_functions(std::ostream& out, const process::Structure& structure,
                     std::span<const FunctionStanding> standings);
void write_functions_json(std::ostream& out, const process::Structure& structure,
                          std::span<const FunctionStanding> standings);

}  // namespace maquette::report
