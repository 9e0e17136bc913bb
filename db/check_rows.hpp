// What one check leaves for the next: pair results, and the findings that it reported.
#pragma once

#include "db/database.hpp"
#include "modeler/check/interference/check.hpp"

#include <functional>
#include <map>

namespace maquette::db {

/// How a finding stood when an edit cleared it.
struct Clearing {
  std::int64_t step;  ///< The last edit in force when a check found it gone.
  double figure;
  std::string time;
  std::int64_t back_at = 0;  ///< The last edit in force when the finding was last seen to be back.
};

/// A finding as last reported. It keeps paths, since its parts may be gone by the next check.
struct PastFinding {
  std::string kind;
  std::string a;
  std::string b;
  double figure;
  double tolerance;  ///< With `clearance`, the limits of the check that reported the finding.
  double clearance;
  std::int64_t step;  ///< The last edit in force when the finding was first reported.
  interference::FitLimits fit;
  std::string resolved = {};  ///< The time of the check that found it gone, if one has.

  /// The earliest first. If an edit brings the finding back and is undone, the last one holds
  /// again.
  std::vector<Clearing> clearings = {};
};

using PastFindings = std::map<std::uint64_t, PastFinding>;

using PastVisit = std::function<void(std::uint64_t id, const PastFinding&)>;

/// Gives findings one by one, since a large product has more than is good to hold with their paths.
using PastSource = std::function<void(const PastVisit&)>;

interference::KnownVerdicts read_verdicts(const Database& database);
void visit_past_findings(const Database& database, const PastVisit& visit);

struct FindingChanges {
  PastSource written;  ///< Empty if there are no findings to write.
  std::vector<std::uint64_t> dropped;
};

/// Stores the verdicts that `report` learnt, and the changes to the findings.
void write_check_results(const Database& database, const interference::Report& report,
                         const interference::KnownVerdicts& verdicts,
                         const FindingChanges& changes);

}  // namespace maquette::db
