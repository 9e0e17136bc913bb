// The proposals of `resolve`, for people and as JSON.
#pragma once

#include "modeler/remedy/proposal.hpp"

#include <iosfwd>

namespace maquette::report {

/// A plan in few words, for one row of a list.
struct PlanHeading {
  std::string what;    ///< Such as "guard", "Move 2 holes" or "guard_wall".
  std::string amount;  ///< Such as "1.5 mm along Y" or "36.5 to 38.5 mm".
};

PlanHeading heading_of(const assembly::Tree& tree, const remedy::Plan& plan, LengthUnit unit = {});

/// A sentence for each thing that the plan does. Like moves are one sentence. Without
/// `whole_paths`, a node is named by the last step of its path.
std::vector<std::string> steps_of(const assembly::Tree& tree, const remedy::Plan& plan,
                                  LengthUnit unit = {}, bool whole_paths = true);

/// What a proposal gains and disturbs, in sentences: "Clears all 4 findings. 5 parts move, 2
/// contacts open."
std::string cost_of(const remedy::Proposal& proposal);

/// A sentence for each of the first few findings that a proposal brings, and for other warnings.
std::vector<std::string> drawbacks_of(const assembly::Tree& tree, const remedy::Proposal& proposal,
                                      LengthUnit unit = {});

void write_resolution_text(std::ostream& out, const assembly::Tree& tree,
                           const remedy::Resolution& resolution, LengthUnit unit);
void write_resolution_json(std::ostream& out, const assembly::Tree& tree,
                           const remedy::Resolution& resolution);

}  // namespace maquette::report
