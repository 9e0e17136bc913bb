// Sets a check against those before it.
#pragma once

#include "app/report/review.hpp"

namespace maquette::commands {

/// Tells the review which findings are new and which are resolved, and brings `past` up to date.
/// A past finding that this check did not look for stays as it is. `step` is the last edit in
/// force.
void follow_up(report::Review& review, db::PastFindings& past, std::int64_t step);

}  // namespace maquette::commands
