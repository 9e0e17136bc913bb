// Sets a check against those before it.
#pragma once

#include "app/project/review.hpp"

namespace maquette::project {

struct FollowUp {
  /// The changes that bring the past findings up to date. They refer to the review.
  db::FindingChanges changes;
  db::PastFindings absent;  ///< The findings that stay remembered though the review lacks them.
};

/// Tells the review which findings are new and which are resolved. A past finding that this check
/// did not look for stays as it is. `step` is the last edit in force.
FollowUp follow_up(Review& review, const db::PastSource& past, std::int64_t step);

/// One of the review's findings as it is remembered.
db::PastFinding past_of(const Review& review, const interference::Finding& finding,
                        std::int64_t step);

}  // namespace maquette::project
