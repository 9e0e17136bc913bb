// What people add to a project in a review: decisions, rules, markup and saved views.
#pragma once

#include "db/database.hpp"
#include "modeler/assembly/revision.hpp"
#include "modeler/check/interference/rules.hpp"

#include <map>

namespace maquette::db {

/// A pair as it is in every use of its nearest common assembly, so that one decision serves all.
struct PairKey {
  PartId assembly{};
  std::string a;  ///< The paths below that assembly, the lesser first.
  std::string b;
  std::string kind;
  std::uint32_t body_a = 0;  ///< For a fit-up finding, `body_a` and `body_b` are its sites.
  std::uint32_t body_b = 0;

  auto operator<=>(const PairKey&) const = default;
};

/// The state of a pair as the person who decided saw it.
struct PairState {
  ModelId a{};
  ModelId b{};
  Pose a_from_b;

  bool operator==(const PairState&) const = default;
};

struct Decision {
  std::string status;  ///< Empty if only a note or an assignee was given.
  std::string note;
  std::string assignee;
  std::string author;
  std::string time;  ///< UTC, as 2031-01-31T09:30:00Z.
  PairState state;
  std::uint64_t thread = 0;  ///< That of the comments on it, or 0.

  bool operator==(const Decision&) const = default;
};

/// What someone has said of a problem.
struct Comment {
  enum class Outcome : std::uint8_t {
    taken,
    disputed,  ///< It disagrees with another, and nobody has decided since.
    settled,   ///< It was disputed.
    outdated,  ///< It approves geometry that is not the present one, and so approves nothing.
    gone       ///< Its problem was no longer there.
  };
  static constexpr std::array<std::string_view, 5> outcome_names{"taken", "disputed", "settled",
                                                                 "outdated", "gone"};

  std::uint64_t thread = 0;  ///< That of some decisions, or the id of a raised problem.
  std::string title;         ///< Of the problem, as the author saw it.
  std::string author;
  std::string time;
  std::string text;
  std::string status;  ///< This and the assignee are empty unless the author gave them.
  std::string assignee;
  Outcome outcome = Outcome::taken;
  std::uint32_t stamp = 0;  ///< A hash of the decisions that the author saw.

  bool operator==(const Comment&) const = default;
};

/// A problem that a reviewer has raised by hand.
struct RaisedProblem {
  std::string title;
  std::string path;  ///< The path of the node that the problem is pinned to, and moves with.

  /// The two ends of a measurement, or one point twice, in that node's frame.
  std::array<Vec3, 2> ends;

  Decision decision;  ///< Its `state` is not used.

  bool operator==(const RaisedProblem&) const = default;
};

/// A note, a text, an arrow, a cloud or a kept dimension.
struct Mark {
  /// A point that moves with a node.
  struct End {
    std::string path;
    Vec3 at = Vec3::Zero();  ///< In that node's frame.

    bool operator==(const End&) const = default;
  };

  std::string kind;
  std::string text;
  std::array<End, 2> ends;
  std::string view;  ///< The viewpoint in which it was made, as JSON. It may be empty.
  std::string author;
  std::string time;
  PairState state;  ///< That of its two nodes when it was made.

  bool operator==(const Mark&) const = default;
};

/// A state of the product that has been given a name, to compare with.
struct Baseline {
  std::int64_t step = 0;  ///< The last step of the history that it has.
  std::string author;
  std::string time;

  bool operator==(const Baseline&) const = default;
};

struct Records {
  std::map<PairKey, Decision> decisions;
  std::map<std::uint32_t, interference::Rule> rules;  ///< By number.
  std::map<std::string, std::string> views;           ///< JSON, by name.
  /// The saved features, as a `feature::Library`.
  std::map<std::string, std::string> saved_features;
  std::map<std::uint64_t, RaisedProblem> raised;  ///< By id.
  std::map<std::uint64_t, Mark> marks;            ///< By id.
  std::map<std::uint64_t, Comment> comments;      ///< By id.
  /// The corrections of mechanisms, the motion studies and the poses: JSON, by kind and name.
  std::map<std::string, std::string> motion;
  std::map<std::string, Baseline> baselines;  ///< By name.
  interference::FitLimits limits;
  double tolerance =
      tolerance::contact;  ///< With `clearance`, the limits of a check that names none.
  double clearance = 0;
  std::vector<assembly::Change> changes;  ///< What the last revision changed.

  /// The results of the last verification, by function. Storing them is no edit: see
  /// `Project::keep_results`.
  std::map<std::string, std::string> results;

  bool operator==(const Records&) const = default;
};

/// Read and write the records. Call these inside a transaction.
Records read_records(const Database& database);
void write_records(const Database& database, const Records& before, const Records& after);

/// Stores a verification's results. Returns whether they differ from those stored before.
bool write_results(const Database& database, const std::map<std::string, std::string>& results);

}  // namespace maquette::db
