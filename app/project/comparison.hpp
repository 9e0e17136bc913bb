// Two revisions of a product: what has changed, and what that has broken and mended.
#pragma once

#include "app/project/document.hpp"
#include "modeler/check/compare/changes.hpp"

namespace maquette::project {

enum class Trend : std::uint8_t { gained, worsened, lost };

std::string_view name_of(Trend trend);

/// What has become of one open finding.
struct FindingTrend {
  Trend trend;
  std::size_t finding;              ///< Its place in the old review if it is lost, else in the new.
  std::vector<std::size_t> causes;  ///< Places among the changes. None if no change is near.
  std::optional<std::size_t> earlier = {};  ///< Its place in the old review, if both have it.
  bool has_lapsed = false;                  ///< It is gained because its approval has lapsed.

  /// It is gained because its parts overlap at a further place, whose point and depth it has.
  bool is_further = false;
};

/// A problem with findings that have one. It is worsened, and not gained, if it has old ones too.
struct ProblemTrend {
  Trend trend;
  std::size_t problem;                ///< Its place in the same review as its findings'.
  std::vector<std::size_t> findings;  ///< Places among the findings' trends.
  std::vector<std::size_t> causes;
  bool is_in_part = false;  ///< Only some of its findings are concerned.
};

struct Comparison {
  std::array<std::string, 2> names;  ///< Of the old revision and the new.
  compare::Differences differences;
  Review before;
  Review after;
  std::vector<FindingTrend> findings;
  std::vector<ProblemTrend> problems;  ///< The gained, the worsened and the lost, the worst first.

  /// What could not be checked in the new revision, and is itself new, changed or near a change.
  std::vector<interference::Unchecked> unchecked;

  /// In the preview of an update: where the revision and the work done here disagree.
  std::vector<assembly::Change> conflicts = {};

  const Review& review_of(Trend trend) const { return trend == Trend::lost ? before : after; }
  const interference::Finding& finding_of(const FindingTrend& one) const {
    return review_of(one.trend).report.findings[one.finding];
  }
  const problems::Problem& problem_of(const ProblemTrend& one) const {
    return review_of(one.trend).problems[one.problem];
  }
  std::size_t count(Trend trend) const;

  /// Whether something is new that a gate should stop. With `strict`, what is worse counts too.
  bool needs_attention(bool strict) const;
};

struct CompareOptions {
  std::optional<double> tolerance = {};  ///< In place of the project's.
  std::optional<double> clearance = {};
  /// Check the screws and run the studies too, and leave out what is intended.
  bool as_problems = false;
  bool only_if_related = true;
};

/// Both sides are checked with the rules and limits of the new one, or of the old one if only that
/// is a project. `document` lends its pair results. Throws `Cancelled`, and an `Error` if the two
/// have nothing in common.
Comparison compare_revisions(const Revision& before, const Revision& after,
                             const CompareOptions& options, Document& document,
                             const Services& services);

}  // namespace maquette::project
