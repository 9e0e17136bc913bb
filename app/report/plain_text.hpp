// What the command line prints for people.
#pragma once

#include "app/report/review.hpp"
#include "db/history.hpp"

#include <iosfwd>

namespace maquette::report {

void write_tree_text(std::ostream& out, const assembly::Mockup& mockup, bool with_mass);
void write_check_text(std::ostream& out, const Review& review);
void write_history_text(std::ostream& out, std::span<const db::Step> steps);

}  // namespace maquette::report
