#include "app/project/review_edits.hpp"

#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::project {
namespace {

// To give a status or an assignee is to decide between the answers that disagree.
void settle(db::Records& records, const Judgement& judgement,
            const std::set<std::uint64_t>& threads) {
  for (auto& [id, comment] : records.comments) {
    if (comment.outcome == db::Comment::Outcome::disputed && threads.contains(comment.thread) &&
        (judgement.status || judgement.assignee)) {
      comment.outcome = db::Comment::Outcome::settled;
    }
  }
}

std::string describe_decision(const Judgement& judgement, const std::string& subject) {
  return judgement.status     ? fmt::format("Mark {} as {}", subject, name_of(*judgement.status))
         : judgement.note     ? "Note on " + subject
         : judgement.assignee ? "Assign " + subject
                              : "Comment on " + subject;
}

db::RaisedProblem& raised_in(Edit& edit, std::uint64_t id) {
  const auto found = edit.records().raised.find(id);
  if (found == edit.records().raised.end()) {
    throw Error("The problem {} has been withdrawn meanwhile.", to_hex(id));
  }
  return found->second;
}

}  // namespace

void record(const Judgement& judgement, const Signature& signature, const db::PairState& state,
            db::Decision& decision) {
  decision.note = judgement.note.value_or(decision.note);
  decision.assignee = judgement.assignee.value_or(decision.assignee);

  // A note alone neither renews an approval nor takes it over from whoever gave it.
  if (judgement.status || decision.status.empty()) {
    decision = {std::string(judgement.status ? name_of(*judgement.status) : ""),
                decision.note,
                decision.assignee,
                signature.author,
                signature.time,
                state,
                decision.thread};
  }
}

std::string decide_raised(Edit& edit, std::uint64_t id, const Judgement& judgement) {
  db::RaisedProblem& problem = raised_in(edit, id);
  record(judgement, {}, {}, problem.decision);
  settle(edit.records(), judgement, {id});
  return describe_decision(judgement, "the problem '" + problem.title + "'");
}

std::string raise(Edit& edit, std::uint64_t id, std::string title, Occurrence node,
                  const std::array<Vec3, 2>& ends, const Judgement& judgement) {
  const Pose node_from_world = edit.tree().world_from(node).inverse();
  db::RaisedProblem& problem = edit.records().raised[id];
  problem = {std::move(title),
             edit.tree().path_of(node),
             {node_from_world * ends[0], node_from_world * ends[1]}};
  record(judgement, {}, {}, problem.decision);
  return fmt::format("Raise the problem '{}' as {}", problem.title, to_hex(id).substr(0, 8));
}

std::string withdraw(Edit& edit, std::uint64_t id) {
  const std::string title = raised_in(edit, id).title;
  edit.records().raised.erase(id);
  return fmt::format("Withdraw the problem '{}'", title);
}

std::string decide(Edit& edit, const Review& review, const std::set<std::size_t>& findings,
                   const Judgement& judgement) {
  const assembly::Tree& tree = review.mockup->tree();
  const Signature signature;
  std::set<std::uint64_t> threads;
  for (const std::size_t index : findings) {
    const auto [key, state] = pair_of(tree, review.report.findings[index]);
    db::Decision& decision = edit.records().decisions[key];
    record(judgement, signature, state, decision);
    threads.insert(decision.thread);
  }
  settle(edit.records(), judgement, threads);

  const interference::Finding& first = review.report.findings[*findings.begin()];
  const std::string subject =
      findings.size() > 1
          ? counted(findings.size(), "finding")
          : fmt::format("{} against {}", tree.part_at(first.a).name, tree.part_at(first.b).name);
  return describe_decision(judgement, subject);
}

std::string save_view(Edit& edit, std::string_view name, const std::string& content) {
  const std::string key = as_utf8(trim(name));
  if (key.empty()) {
    throw Error("A view needs a name.");
  }
  const bool is_new = edit.records().views.insert_or_assign(key, content).second;
  return (is_new ? "Save the view " : "Replace the view ") + key;
}

const std::string& saved_view(const db::Records& records, const std::string& name) {
  const auto found = records.views.find(name);
  if (found == records.views.end()) {
    throw Error("There is no saved view '{}'. `maquette view` lists them.", name);
  }
  return found->second;
}

std::string delete_view(Edit& edit, const std::string& name) {
  saved_view(edit.records(), name);
  edit.records().views.erase(name);
  return "Delete the view " + name;
}

std::string add_rule(Edit& edit, interference::Rule rule) {
  select_some(edit.tree(), std::array{rule.a, rule.b});
  auto& rules = edit.records().rules;
  rule.number = rules.empty() ? 1 : rules.rbegin()->first + 1;
  rules[rule.number] = rule;
  return fmt::format("Add rule {}: {}", rule.number, describe(rule));
}

std::string delete_rule(Edit& edit, std::uint32_t number) {
  const auto rule = edit.records().rules.extract(number);
  if (!rule) {
    throw Error("There is no rule {}. `maquette rule` lists them.", number);
  }
  return fmt::format("Delete rule {}: {}", number, describe(rule.mapped()));
}

std::string set_limits(Edit& edit, const interference::FitLimits& limits,
                       std::optional<Gaps> gaps) {
  edit.records().limits = limits;
  if (!gaps) {
    return "Set the fit-up limits: " + describe(limits);
  }
  edit.records().tolerance = gaps->tolerance;
  edit.records().clearance = gaps->clearance;
  return fmt::format("Set the limits: {}, {}", describe(*gaps), describe(limits));
}

std::string describe(const interference::Rule& rule, LengthUnit unit) {
  return rule.clearance ? fmt::format("Keep {} between {} and {}",
                                      format_length(*rule.clearance, unit), rule.a, rule.b)
                        : fmt::format("Ignore {} against {}", rule.a, rule.b);
}

std::string describe(const interference::FitLimits& limits, LengthUnit unit) {
  return fmt::format("hole offset {}, hole tilt {}°, face gap {}",
                     format_length(limits.offset, unit), format_number(limits.tilt),
                     format_length(limits.gap, unit));
}

std::string describe(const Gaps& gaps) {
  return fmt::format("tolerance {}, clearance {}", format_length(gaps.tolerance),
                     format_length(gaps.clearance));
}

}  // namespace maquette::project
