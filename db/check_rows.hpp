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
};

using PastFindings = std::map<std::uint64_t, PastFinding>;

struct CheckMemory {
  interference::KnownVerdicts verdicts;
  PastFindings findings;
};

CheckMemory read_check_memory(const Database& database);

/// Stores the verdicts that `report` learnt, and replaces the findings `gone` by those `added`.
void write_check_memory(const Database& database, const interference::KnownVerdicts& verdicts,
                        const interference::Report& report, const PastFindings& added,
                        const PastFindings& gone);

}  // namespace maquette::db
