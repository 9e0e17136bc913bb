// A check of a document, set against the checks before it and the decisions made on them.
#pragma once

#include "db/check_rows.hpp"
#include "db/records.hpp"
#include "modeler/check/fitup/screws/screwed_joint.hpp"
#include "modeler/check/problems/problem.hpp"

namespace maquette::mechanism {
struct Proof;
}

namespace maquette::project {

/// Until someone decides, a finding is `fresh` ("new") when first reported and then `active`.
enum class Status : std::uint8_t { fresh, active, reviewed, approved };

inline constexpr std::array<std::string_view, 4> status_names{"new", "active", "reviewed",
                                                              "approved"};

std::string_view name_of(Status status);
std::optional<Status> status_named(std::string_view name);

struct Standing {
  Status status = Status::fresh;

  /// The finding was approved, but its parts' geometry or relative position has changed since.
  bool lapsed = false;

  const db::Decision* decision = nullptr;
};

struct ProvedStudy {
  std::string name;
  std::shared_ptr<const mechanism::Proof> proof;
};

struct Review {
  std::shared_ptr<const assembly::Mockup> mockup;  ///< What the report's occurrences refer to.
  interference::Settings settings;
  interference::Report report;

  /// The screwed joints, or null unless the settings ask for fasteners.
  std::shared_ptr<const std::vector<fitup::ScrewedJoint>> joints;

  /// The problems, if the settings ask for them: those that reviewers have raised, and then the
  /// worst first.
  std::vector<problems::Problem> problems;

  std::vector<ProvedStudy> studies;  ///< The saved motion studies, if the settings run them.
  /// Every study has run to its end, so a hit that is not found has gone.
  bool has_all_hits = false;
  std::shared_ptr<const db::Records> records;
  std::vector<Standing> standings;  ///< One for each finding.

  db::PastFindings newly_gone;  ///< Reported by the last check, and not by this one.

  /// All findings that have gone so far, except those that came with an edit and went with its
  /// undoing.
  db::PastFindings resolved;

  double load_seconds = 0;
  double check_seconds = 0;

  /// Sets the standings, and lists the problems that reviewers have raised.
  void take_in(std::shared_ptr<const db::Records> latest);

  /// Whether a finding is more than a contact or a thread, and is neither approved nor suppressed.
  /// With `strict`, threads count too.
  bool is_open(std::size_t index, bool strict = false) const;
  std::size_t count_open(bool strict = false) const;
  std::size_t count_approved() const;

  /// The least advanced standing among its findings, so it is approved only if all of them are.
  Standing standing_of(const problems::Problem& problem) const;

  /// Whether a problem is a fault or a doubt that is not approved.
  bool is_open(const problems::Problem& problem) const;
  std::size_t count_open_problems() const;
  std::size_t count_approved_problems() const;

  bool needs_attention(bool strict) const {
    return !report.unchecked.empty() || count_open(strict) > 0;
  }
};

/// Whether two parts have the same shapes and the same relative position as they had.
bool is_as_it_was(const db::PairState& now, const db::PairState& then);

/// What a decision on a finding is stored by, and what it is about.
std::pair<db::PairKey, db::PairState> pair_of(const assembly::Tree& tree,
                                              const interference::Finding& finding);

/// The place of the finding with that whole id, if it is there.
std::optional<std::size_t> place_of(const Review& review, std::string_view id);

/// The places of the findings whose ids begin so. A problem's id stands for all its findings.
/// Throws `Error` unless each names exactly one finding or problem.
std::vector<std::size_t> find_findings(const Review& review, std::span<const std::string> prefixes);

/// The problem whose id begins so. Throws `Error` unless there is exactly one.
const problems::Problem& find_problem(const Review& review, std::string_view prefix);

/// Where a raised problem is now.
struct RaisedPlace {
  assembly::Occurrence node;
  std::array<Vec3, 2> ends;  ///< In the world.
};

/// The place of a raised problem, or nothing if its node has been deleted.
std::optional<RaisedPlace> place_of(const assembly::Tree& tree, const db::RaisedProblem& problem);

}  // namespace maquette::project
