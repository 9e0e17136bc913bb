// The words for what a revision has broken and mended, the same in every report and in the window.
#pragma once

#include "app/project/comparison.hpp"
#include "modeler/check/compare/wording.hpp"

namespace maquette::report {

using project::Comparison;

/// "1 reshaped, 2 moved", or "No changes".
std::string changes_counted(const compare::Differences& differences);

/// "2 findings gained, 1 lost", or "No finding is gained or lost".
std::string trends_counted(const Comparison& comparison);

/// What happened, with its figures and its number of uses: "end face +3 mm (504 mm³ added; 4
/// uses)".
std::string full_summary_of(const compare::Differences& differences, const compare::Change& change,
                            LengthUnit unit);

/// "New", "Approval lapsed", "Worse", "Mended" or "Partly mended".
std::string_view label_of(const Comparison& comparison, const project::ProblemTrend& problem);

/// "Caused by change 2: block, end face +3 mm".
std::string causes_of(const Comparison& comparison, const project::ProblemTrend& problem,
                      LengthUnit unit);

/// "Overlap, 1 mm deep: /unit/block and /unit/stop", and what it was if it has grown worse.
std::string describe(const Comparison& comparison, const project::FindingTrend& finding,
                     LengthUnit unit);

/// The lines of a problem's first few findings, and one that counts the rest.
std::vector<std::string> findings_of(const Comparison& comparison,
                                     const project::ProblemTrend& problem, LengthUnit unit);

/// "/unit/motor: why", for each part that the comparison cannot vouch for.
std::vector<std::string> unchecked_in(const Comparison& comparison);

/// The remarks on the unit and the origin, on unchecked parts that no change concerns, and on the
/// conflicts of an update.
std::vector<std::string> remarks_on(const Comparison& comparison, LengthUnit unit);

}  // namespace maquette::report
