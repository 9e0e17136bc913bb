#include "app/commands/follow_up.hpp"

#include "db/history.hpp"

namespace maquette::commands {
namespace {

using interference::Kind;

bool was_looked_for_by_fit_up(const db::PastFinding& past, const interference::Settings& settings) {
  const Kind kind = interference::kind_named(past.kind);
  const interference::FitLimits& limits = *settings.fit_up;
  if (kind == Kind::face_gap) {
    return past.figure > settings.limits.tolerance && past.figure < limits.gap;
  }
  return limits.gap >= past.fit.gap &&
         (kind == Kind::hole_offset ? past.figure > limits.offset
          : kind == Kind::hole_tilt
              ? past.figure > limits.tilt
              : kind != Kind::floating ||
                    (!settings.scope.against && settings.scope.within == 0 &&
                     limits.gap == past.fit.gap && past.figure > settings.limits.tolerance));
}

// Whether this check would have reported the finding, had it still been there as it was.
bool was_looked_for(const db::PastFinding& past, const interference::Settings& settings) {
  const interference::Limits& limits = settings.limits;
  if (is_fit_up(interference::kind_named(past.kind))) {
    return settings.fit_up && was_looked_for_by_fit_up(past, settings);
  }
  if (!settings.interference) {
    return false;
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
    assembly::PathFinder paths(tree_);
    for (const auto& [id, finding] : past_) {
      if (finding.resolved.empty() && (!paths.find(finding.a) || !paths.find(finding.b))) {
        homeless_->emplace(std::pair(finding.kind, finding.figure), id);
      }
    }
  }

  const assembly::Tree& tree_;
  db::PastFindings& past_;
  std::optional<std::multimap<std::pair<std::string, double>, std::uint64_t>> homeless_;
};

}  // namespace

void follow_up(report::Review& review, db::PastFindings& past, std::int64_t step) {
  const assembly::Tree& tree = review.mockup->tree();
  const interference::Limits& limits = review.settings.limits;
  const interference::FitLimits fit = review.settings.fit_up.value_or(interference::FitLimits());
  Renamed renamed(tree, past);
  db::PastFindings present;
  for (interference::Finding& finding : review.report.findings) {
    auto known = past.extract(finding.id);
    if (!known) {
      known = renamed.take(name_of(finding.verdict.kind), finding.verdict.figure);
    }
    finding.is_new = !known || !known.mapped().resolved.empty();
    if (!finding.is_new && known.key() == finding.id &&
        known.mapped().figure == finding.verdict.figure) {
      std::tie(known.mapped().tolerance, known.mapped().clearance, known.mapped().fit) =
          std::tuple(limits.tolerance, limits.clearance, fit);
      present.insert(std::move(known));
    } else {
      present[finding.id] = {std::string(name_of(finding.verdict.kind)),
                             tree.path_of(finding.a),
                             tree.path_of(finding.b),
                             finding.verdict.figure,
                             limits.tolerance,
                             limits.clearance,
                             known ? std::min(step, known.mapped().step) : step,
                             fit};
    }
  }

  const interference::PathScope scope(tree, review.settings.scope);
  for (auto& [id, finding] : past) {
    const bool is_in_scope = scope.covers(finding.a, finding.b);
    if (finding.resolved.empty() && is_in_scope && was_looked_for(finding, review.settings)) {
      if (finding.kind == name_of(Kind::contact)) {
        continue;
      }
      finding.resolved = db::time_now();
      review.newly_gone[id] = finding;
      if (finding.step > step) {
        continue;
      }
    }
    if (!finding.resolved.empty() && is_in_scope) {
      review.resolved[id] = finding;
    }
    present[id] = std::move(finding);
  }
  past = std::move(present);
}

}  // namespace maquette::commands
