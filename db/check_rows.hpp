// What one check leaves for the next: pair results, and the findings that it reported.
#pragma once

#include "db/database.hpp"
#include "modeler/interference/check.hpp"

#include <map>

namespace maquette::db {

/// A finding as last reported. It keeps paths, since its parts may be gone by the next check.
struct PastFinding {
  std::string kind;
  std::string a;
  std::string b;
  double figure;
  double tolerance;  ///< The limits of the check that reported it.
  double clearance;
  std::int64_t step;  ///< The last edit in force when it was first reported.
  interference::FitLimits fit;
  std::string resolved = {};  ///< The time of the check that found it gone, if one has.

  bool operator==(const PastFinding&) const = default;
};

using PastFindings = std::map<std::uint64_t, PastFinding>;

struct CheckMemory {
  interference::KnownVerdicts verdicts;
  PastFindings findings;
};

CheckMemory read_check_memory(const Database& database);

/// Stores the verdicts that `report` learnt, and what differs between two states of the findings.
void write_check_memory(const Database& database, const interference::Report& report,
                        const PastFindings& before, const CheckMemory& after);

}  // namespace maquette::db
