// The JSON that scripts rely on. Long lists are written an item to a line as they are made.
#pragma once

#include "app/report/review.hpp"
#include "db/history.hpp"

#include <iosfwd>

namespace maquette::report {

void write_tree_json(std::ostream& out, const assembly::Mockup& mockup, bool with_mass);
void write_check_json(std::ostream& out, const Review& review);
void write_history_json(std::ostream& out, std::span<const db::Step> steps);

}  // namespace maquette::report
