// The comments on problems, as text and JSON.
#pragma once

#include "app/project/replies/topic.hpp"

#include <iosfwd>

namespace maquette::report {

/// "approved, for Kim", or an empty text if the comment gives neither.
std::string verdict_in(const db::Comment& comment);

/// "Ana, 2031-01-31 09:30 UTC (approved, for Kim): Fine by us."
std::string line_of(const db::Comment& comment);

/// Writes comments under the titles of their problems.
void write_comments_text(std::ostream& out, const project::Thread& comments);
void write_comments_json(std::ostream& out, const project::Thread& comments);

}  // namespace maquette::report
