// The earlier states of a project: its steps, its named baselines and its source.
#pragma once

#include "app/project/edit.hpp"

namespace maquette::project {

/// The name of the state in which a project's files have it, without the work done here.
inline constexpr std::string_view source_state = "source";

/// Names the state after a step, or else the present one. These return the edit's description.
std::string add_baseline(Edit& edit, const db::Project& project, const std::string& name,
                         std::optional<std::int64_t> step);
std::string delete_baseline(Edit& edit, const std::string& name);

/// The document as it is now.
Revision present_state_of(const Document& document);

/// A state of a project: a step's number, a baseline's name, or `source_state`. Throws `Error` and
/// `Cancelled`.
Revision state_of(const Document& document, const std::string& state, const Services& services);

}  // namespace maquette::project
