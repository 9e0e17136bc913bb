#include "modeler/check/interference/rules.hpp"

#include "modeler/check/interference/check.hpp"
#include "modeler/check/interference/near_pairs.hpp"

namespace maquette::interference {
namespace {

using assembly::Mockup;
using assembly::Occurrence;
using assembly::Occurrences;

struct RuleSets {
  const Rule* rule;
  Occurrences a;
  Occurrences b;
};

void require(const Mockup& mockup, const RuleSets& sets, const Scope& scope, const Ask& ask,
             Report& report) {
  const assembly::Tree& tree = mockup.tree();
  const PathScope paths(tree, scope);
  PairTable table;
  const std::vector<Candidate> pairs =
      PartSet(mockup, sets.a).pairs_with(PartSet(mockup, sets.b), *sets.rule->clearance, table);
  const std::vector<Verdict> verdicts = ask(table.questions(), *sets.rule->clearance);

  std::map<std::pair<Occurrence, Occurrence>, std::size_t> listed;
  for (std::size_t index = 0; index < report.findings.size(); ++index) {
    listed[{report.findings[index].a, report.findings[index].b}] = index;
  }

  for (const Candidate& pair : pairs) {
    const Verdict& verdict = verdicts[pair.question];
    if (verdict.kind == Kind::clash || verdict.kind == Kind::apart ||
        !paths.covers(tree.path_of(pair.a), tree.path_of(pair.b))) {
      continue;
    }

    const auto [entry, is_new] =
        listed.try_emplace(std::minmax(pair.a, pair.b), report.findings.size());
    if (is_new) {
      const Question& question = table.questions()[pair.question];
      Finding& added = report.findings.emplace_back();
      std::tie(added.a, added.b) = entry->first;
      added.exact = mesh::is_exact(*question.a.model) && mesh::is_exact(*question.b.model);
      added.verdict = verdict;
      added.verdict.point = tree.world_from(pair.a) * verdict.point;
      report.counts.add(verdict, verdict.kind == Kind::clearance ? 1 : 0);
    }

    Finding& finding = report.findings[entry->second];
    if (finding.verdict.kind == Kind::contact) {
      report.counts.add(finding.verdict, -1);
      finding.verdict.kind = Kind::clearance;
      report.counts.add(finding.verdict, 1);
    }
    finding.required_by = sets.rule->number;
  }
}

}  // namespace

void apply_ignoring_rules(const assembly::Tree& tree, std::span<const Rule> rules,
                          std::vector<Finding>& findings, Counts& counts) {
  for (const Rule& rule : rules) {
    if (rule.clearance) {
      continue;
    }
    const std::vector<bool> in_a = cover(tree, select(tree, rule.a));
    const std::vector<bool> in_b = cover(tree, select(tree, rule.b));
    for (Finding& finding : findings) {
      if (finding.ignored_by == 0 && finding.verdict.kind != Kind::contact &&
          ((in_a[finding.a] && in_b[finding.b]) || (in_a[finding.b] && in_b[finding.a]))) {
        finding.ignored_by = rule.number;
        counts.add(finding.verdict, -1);
        ++counts.suppressed;
      }
    }
  }
}

bool applies(const Rule& rule, const assembly::Tree& tree, Occurrence a, Occurrence b) {
  const std::vector<bool> in_a = cover(tree, select(tree, rule.a));
  const std::vector<bool> in_b = cover(tree, select(tree, rule.b));
  return (in_a[a] && in_b[b]) || (in_a[b] && in_b[a]);
}

double required_clearance(const assembly::Tree& tree, std::span<const Rule> rules, Occurrence a,
                          Occurrence b) {
  double required = 0;
  for (const Rule& rule : rules) {
    if (rule.clearance > required && applies(rule, tree, a, b)) {
      required = *rule.clearance;
    }
  }
  return required;
}

void apply_rules(const Mockup& mockup, const Settings& settings, const Ask& ask, Report& report) {
  std::vector<RuleSets> all;
  for (const Rule& rule : settings.rules) {
    all.push_back({&rule, select(mockup.tree(), rule.a), select(mockup.tree(), rule.b)});
    if (all.back().a.empty() || all.back().b.empty()) {
      report.idle_rules.push_back(rule.number);
    }
  }

  // With the rules in this order, the strictest one that a pair breaks is named.
  std::ranges::stable_sort(
      all, {}, [](const RuleSets& sets) { return sets.rule->clearance.value_or(infinity); });
  for (const RuleSets& sets : all) {
    if (sets.rule->clearance) {
      require(mockup, sets, settings.scope, ask, report);
    }
  }
  apply_ignoring_rules(mockup.tree(), settings.rules, report.findings, report.counts);
}

}  // namespace maquette::interference
