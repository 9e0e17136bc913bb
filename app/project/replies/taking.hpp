// Takes replies into a project. docs/sharing.md gives the rules.
#pragma once

#include "app/project/replies/reading.hpp"

namespace maquette::project {

/// What has become of the replies of a file.
struct Intake {
  std::vector<std::uint64_t> added;  ///< The ids of the new comments.
  std::size_t known = 0;             ///< So many had been taken in before.
  std::string description = {};      ///< For the history.
};

/// The review must have the problems. Throws an `Error` if the replies are about another product.
Intake take_in(Edit& edit, const Review& review, const Replies& replies);

/// Adds the user's own comment to a topic's thread.
void add_comment(Edit& edit, const Review& review, const Topic& topic, const std::string& text);

}  // namespace maquette::project
