// What `resolve` is asked, and what it answers.
#pragma once

#include "modeler/check/interference/check.hpp"
#include "modeler/check/problems/problem.hpp"
#include "modeler/remedy/plan.hpp"

namespace maquette::remedy {

using interference::Finding;
using interference::Kind;

/// The results of earlier checks. Each plan that is tried adds to them.
struct CheckCaches {
  interference::KnownVerdicts& verdicts;
  fitup::Cache& fittings;
  std::shared_ptr<fitup::KnownPassages> passages = std::make_shared<fitup::KnownPassages>();
};

struct Request {
  const assembly::Mockup& mockup;
  const Finding& finding;           ///< The finding to clear, or the one that leads the problem.
  interference::Settings settings;  ///< The settings of the check that reported it.
  std::string user;                 ///< Nodes that others have claimed stay as they are.
  CheckCaches caches;

  /// All findings and problems of that check, if it looked for problems.
  std::span<const Finding> findings = {};
  std::span<const problems::Problem> problems = {};

  const problems::Problem* problem =
      nullptr;                    ///< The problem that has the finding, if it is known.
  bool is_whole_problem = false;  ///< The problem is to be cleared, not just the finding.

  /// The problem's findings, or else only the one.
  std::vector<const Finding*> targets() const;
};

/// What a plan does to the findings, in all three families.
struct Outcome {
  /// The targets that are gone, that are smaller, and that are no better.
  std::size_t cleared = 0;
  std::size_t lessened = 0;
  std::size_t left = 0;

  std::size_t other_problems_cleared = 0;
  std::vector<Finding> brought;  ///< The findings that are new or worse, and are not intended.
  std::size_t contacts_lost = 0;

  std::size_t parts_moved = 0;  ///< These two count all uses.
  std::size_t parts_changed = 0;

  std::size_t clearances_broken() const;
  std::size_t misfits_brought() const;  ///< The new faults of holes and faces.
  bool is_clean() const { return lessened + left + brought.size() == 0; }
};

struct Proposal {
  Plan plan;
  Outcome outcome;
  double distance = 0;  ///< How far a moved node goes at most; with a turn, its furthest corner.

  /// It edits a part that is not marked as bought, but looks like a supplier's model.
  bool edits_what_looks_bought = false;

  /// The root of the sum of all parts' squared moves. A contact that opens counts as half a part.
  double disturbance() const;
};

struct Resolution {
  std::vector<Proposal> proposals;  ///< The best first.
  double clearance = 0;             ///< The gap that the moves keep between the two parts.
  double wanted = 0;   ///< The gap asked for; more than `clearance` if no move keeps it.
  std::string remark;  ///< Why there is no move, or what else to know. Whole sentences.

  /// The best proposal that only moves, or the best that changes a shape. Null if there is none.
  const Proposal* first(bool changes_shapes) const;
};

/// Sorts the proposals, and keeps the best few moves and the best few changes.
void rank(std::vector<Proposal>& proposals, const Request& request);

}  // namespace maquette::remedy
