// The list of problems as text, JSON and CSV.
#pragma once

#include "app/project/review.hpp"

#include <iosfwd>

namespace maquette::report {

/// The problem's label: "Fault", "Doubt", "Intended" or "Raised".
std::string_view label_of(const problems::Problem& problem);

/// The problem's state, such as "approved", "approval lapsed" or "suppressed".
std::string_view state_of(const project::Review& review, const problems::Problem& problem);

/// The problem's extent: "4 places, 12 findings". Empty for a single finding.
std::string extent_of(const problems::Problem& problem);

/// The problems counted: "2 faults, 1 doubt, 6 intended".
std::string problems_summary_of(const project::Review& review);

/// Writes the problems. `in_full` lists every finding, and says why each intended thing is
/// intended.
void write_problems_text(std::ostream& out, const project::Review& review, bool in_full,
                         bool with_suppressed, LengthUnit unit);

/// Writes `"problems": [...]`.
void write_problems_list(std::ostream& out, const project::Review& review, bool with_suppressed);

std::string problems_csv(const project::Review& review, bool with_suppressed, bool semicolons);

}  // namespace maquette::report
