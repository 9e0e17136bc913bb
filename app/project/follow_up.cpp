#include "app/project/follow_up.hpp"

#include "db/history.hpp"
#include "modeler/check/fitup/faults.hpp"

#include <utility>

namespace maquette::project {
namespace {

using interference::Finding;
using interference::Kind;

// Whether this check would have reported the finding, had it still been there as it was.
bool was_looked_for(const db::PastFinding& past, const Review& review) {
  const interference::Settings& settings = review.settings;
  const interference::Limits& limits = settings.limits;
  if (const Kind kind = interference::kind_named(past.kind); is_misfit(kind)) {
    return (settings.fit_up || is_screw_fault(kind)) &&
           fitup::fault_kind(kind).would_report(past.figure, past.fit, settings);
  }
  if (!settings.interference) {
    return false;
  }
  if (past.kind == name_of(Kind::hit)) {
    return review.has_all_hits;
  }
  if (past.kind == name_of(Kind::contact)) {
    return settings.contacts;
  }
  if (past.kind == name_of(Kind::clash)) {
    return past.figure > limits.tolerance;
  }
  const bool was_a_rules = past.figure >= past.clearance || past.figure == 0;
  return was_a_rules || (past.figure > limits.tolerance && past.figure < limits.clearance);
}

// A finding's id comes from its paths. One whose path is gone lives on in a finding of the same
// kind and figure that has none before it: its part was renamed or put into another assembly.
class Renamed {
 public:
  Renamed(const assembly::Tree& tree, db::PastFindings& past) : tree_(tree), past_(past) {}

  db::PastFindings::node_type take(std::string_view kind, double figure) {
    if (!homeless_) {
      find_homeless();
    }
    const auto like = homeless_->lower_bound({std::string(kind), figure - same_figure});
    if (like == homeless_->end() || like->first.first != kind ||
        like->first.second > figure + same_figure) {
      return {};
    }
    return past_.extract(homeless_->extract(like).mapped());
  }

 private:
  static constexpr double same_figure = 10 * tolerance::figure;

  void find_homeless() {
    homeless_.emplace();
    for (const auto& [id, finding] : past_) {
      if (finding.resolved.empty() && (!tree_.try_find(finding.a) || !tree_.try_find(finding.b))) {
        homeless_->emplace(std::pair(finding.kind, finding.figure), id);
      }
    }
  }

  const assembly::Tree& tree_;
  db::PastFindings& past_;
  std::optional<std::multimap<std::pair<std::string, double>, std::uint64_t>> homeless_;
};

bool is_up_to_date(const db::PastFinding& past, const Finding& finding,
                   const interference::Settings& settings) {
  return past.resolved.empty() && past.figure == finding.verdict.figure &&
         past.tolerance == settings.limits.tolerance &&
         past.clearance == settings.limits.clearance &&
         past.fit == settings.fit_up.value_or(interference::FitLimits());
}

// One finding of the review.
struct Present {
  std::uint64_t id;
  std::int64_t step;
  std::uint32_t index;
  bool is_known = false;
  bool is_up_to_date = false;
};

// Forgets the clearings whose edits have been undone.
void drop_undone(std::vector<db::Clearing>& clearings, std::int64_t step) {
  std::erase_if(clearings, [&](const db::Clearing& clearing) { return clearing.step > step; });
}

// A finding that goes because the edit that brought it back is undone stands as it did before.
void note_clearing(db::PastFinding& finding, std::int64_t step) {
  drop_undone(finding.clearings, step);
  if (finding.clearings.empty() || finding.clearings.back().back_at <= step) {
    finding.clearings.push_back({step, finding.figure, db::time_now()});
  }
  finding.figure = finding.clearings.back().figure;
  finding.resolved = finding.clearings.back().time;
}

// The clearings of a finding that is reported now.
std::vector<db::Clearing> clearings_while_back(db::PastFinding known, std::int64_t step) {
  drop_undone(known.clearings, step);
  if (!known.clearings.empty()) {
    std::int64_t& back_at = known.clearings.back().back_at;
    back_at = known.resolved.empty() ? std::min(back_at, step) : step;
  }
  return std::move(known.clearings);
}

// Returns those that have gone just now and are still to be remembered.
db::PastFindings note_gone(Review& review, std::int64_t step, FollowUp& result) {
  const interference::PathScope scope(review.mockup->tree(), review.settings.scope);
  db::PastFindings gone;
  for (auto& [id, finding] : std::exchange(result.absent, {})) {
    const bool is_in_scope = scope.covers(finding.a, finding.b);
    if (finding.resolved.empty() && is_in_scope && was_looked_for(finding, review)) {
      const bool is_contact = finding.kind == name_of(Kind::contact);
      if (!is_contact) {
        note_clearing(finding, step);
        review.newly_gone[id] = finding;
      }
      if (is_contact || finding.step > step) {
        result.changes.dropped.push_back(id);
        continue;
      }
      gone[id] = finding;
    }
    if (!finding.resolved.empty() && is_in_scope) {
      review.resolved[id] = finding;
    }
    result.absent[id] = std::move(finding);
  }
  return gone;
}

}  // namespace

db::PastFinding past_of(const Review& review, const Finding& finding, std::int64_t step) {
  const assembly::Tree& tree = review.mockup->tree();
  return {std::string(name_of(finding.verdict.kind)),
          tree.path_of(finding.a),
          tree.path_of(finding.b),
          finding.verdict.figure,
          review.settings.limits.tolerance,
          review.settings.limits.clearance,
          step,
          review.settings.fit_up.value_or(interference::FitLimits())};
}

FollowUp follow_up(Review& review, const db::PastSource& past, std::int64_t step) {
  std::vector<Finding>& findings = review.report.findings;
  std::vector<Present> present(findings.size());
  for (std::uint32_t index = 0; index < findings.size(); ++index) {
    present[index] = {findings[index].id, step, index};
  }
  std::ranges::sort(present, {}, &Present::id);

  FollowUp result;
  std::map<std::uint64_t, std::vector<db::Clearing>> clearings;
  past([&](std::uint64_t id, const db::PastFinding& known) {
    const auto same = std::ranges::lower_bound(present, id, {}, &Present::id);
    if (same == present.end() || same->id != id) {
      result.absent[id] = known;
      return;
    }
    Finding& finding = findings[same->index];
    finding.is_new = !known.resolved.empty();
    if (!known.clearings.empty()) {
      clearings[id] = clearings_while_back(known, step);
    }
    *same = {id, std::min(step, known.step), same->index, true,
             known.clearings.empty() && is_up_to_date(known, finding, review.settings)};
  });

  // Like findings take over from those that were renamed in the order of the list.
  std::erase_if(present, [](const Present& one) { return one.is_up_to_date; });
  std::ranges::sort(present, {}, &Present::index);
  Renamed renamed(review.mockup->tree(), result.absent);
  for (Present& one : present) {
    Finding& finding = findings[one.index];
    if (const auto known =
            one.is_known ? db::PastFindings::node_type()
                         : renamed.take(name_of(finding.verdict.kind), finding.verdict.figure)) {
      finding.is_new = false;
      one.step = std::min(step, known.mapped().step);
      result.changes.dropped.push_back(known.key());
    }
  }

  // In the order of their ids, rows are quickest to write.
  std::ranges::sort(present, {}, &Present::id);
  db::PastFindings gone = note_gone(review, step, result);
  if (!present.empty() || !gone.empty()) {
    result.changes.written = [&review, present = std::move(present),
                              clearings = std::move(clearings),
                              gone = std::move(gone)](const db::PastVisit& write) {
      for (const Present& one : present) {
        db::PastFinding now = past_of(review, review.report.findings[one.index], one.step);
        if (const auto earlier = clearings.find(one.id); earlier != clearings.end()) {
          now.clearings = earlier->second;
        }
        write(one.id, now);
      }
      for (const auto& [id, finding] : gone) {
        write(id, finding);
      }
    };
  }
  return result;
}

}  // namespace maquette::project
