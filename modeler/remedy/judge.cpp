#include "modeler/remedy/judge.hpp"

#include "modeler/check/problems/hints.hpp"

#include <fmt/format.h>

namespace maquette::remedy {
namespace {

using assembly::Mockup;
using interference::Member;
using problems::Rating;

// The reach of an excerpt. It takes in all that a gap between faces or a clearance can be found at.
double reach_of(const interference::Settings& settings) {
  double reach =
      std::max(settings.fit_up.value_or(interference::FitLimits()).gap, settings.limits.clearance);
  for (const interference::Rule& rule : settings.rules) {
    reach = std::max(reach, rule.clearance.value_or(0));
  }
  return reach + settings.limits.tolerance;
}

// The finding with other numbers for its parts.
Finding renumbered(Finding finding, const std::function<Occurrence(Occurrence)>& number) {
  finding.a = number(finding.a);
  finding.b = number(finding.b);
  if (finding.misfit && !finding.misfit->group.empty()) {
    auto misfit = std::make_shared<interference::Misfit>(*finding.misfit);
    std::ranges::transform(misfit->group, misfit->group.begin(), number);
    finding.misfit = std::move(misfit);
  }
  return finding;
}

// A node's number in the excerpt of these nodes. Without nodes, the excerpt is the whole product.
Occurrence place_in(const Occurrences& nodes, Occurrence node) {
  return nodes.empty()
             ? node
             : static_cast<Occurrence>(std::ranges::lower_bound(nodes, node) - nodes.begin());
}

std::size_t count_floating(const Checked& state) {
  const std::map<Kind, std::size_t>& counts = state.report().counts.misfits;
  return counts.contains(Kind::floating) ? counts.at(Kind::floating) : 0;
}

}  // namespace

// Compares the two states of one excerpt.
class Judge::Trial {
 public:
  Trial(const Request& request, const Occurrences& nodes, const Occurrences& changed,
        const Checked& before, const Checked& after)
      : request_(request),
        nodes_(nodes),
        before_(before),
        after_(after),
        is_changed_(before.evidence().tree().size()),
        tolerance_(request.settings.limits.tolerance) {
    for (const Occurrence part : changed) {
      is_changed_[here(part)] = true;
    }
  }

  enum class Fate : std::uint8_t { cleared, lessened, left };

  Fate fate_of(const Finding& in_product) const {
    if (in_product.verdict.kind == Kind::floating) {
      return is_held_now(in_product.misfit->group) ? Fate::cleared : Fate::left;
    }
    if (!is_here(in_product.a) || !is_here(in_product.b)) {
      return Fate::left;
    }
    const Finding finding = renumbered(in_product, [&](Occurrence node) { return here(node); });
    if (before_.counterpart_of(finding) == nullptr && !is_touched(finding)) {
      return Fate::left;
    }
    const Finding* now = after_.counterpart_of(finding);
    const bool was_open = before_.is_open(before_.counterpart_of(finding));
    if (now == nullptr || now->verdict.kind == Kind::contact ||
        (was_open && !after_.is_open(now))) {
      return Fate::cleared;
    }
    return now->verdict.kind == finding.verdict.kind && now->verdict.kind != Kind::clearance &&
                   now->verdict.figure < finding.verdict.figure - tolerance_
               ? Fate::lessened
               : Fate::left;
  }

  bool touches(const Finding& in_product) const {
    const problems::Evidence& now = after_.evidence();
    return now.verdict_on(now.surroundings.member(here(in_product.a)),
                          now.surroundings.member(here(in_product.b)), tolerance_)
               .kind <= Kind::contact;
  }

  // Returns the objection to the change, or an empty text once it has added what the change brings.
  std::string weigh(Aim aim, Outcome& outcome) const {
    if (const std::optional<Harm> harm =
            harm_between(before_, after_, is_changed_, aim == Aim::restore)) {
      return describe(harm->kind, path_of(harm->part));
    }
    std::string objection;
    for (const Finding& now : after_.report().findings) {
      if (!is_new_or_worse(now)) {
        continue;
      }
      const Rating rating = after_.rating_of(now);
      const bool is_clash = now.verdict.kind == Kind::clash && now.ignored_by == 0;
      if (rating != Rating::intended) {
        outcome.brought.push_back(
            renumbered(now, [&](Occurrence node) { return in_product(node); }));
      }
      if (objection.empty() && (rating == Rating::fault ||
                                (is_clash && (rating == Rating::doubt || aim == Aim::part)))) {
        objection = fmt::format("{} with {}",
                                is_clash ? "brings or deepens a clash" : "brings another fault",
                                path_of(is_changed_[now.a] ? now.b : now.a));
      }
    }
    outcome.contacts_lost = count_contacts_lost();
    return aim == Aim::restore && outcome.cleared > outcome.brought.size() ? "" : objection;
  }

  bool is_near(const Finding& in_product) const {
    return is_here(in_product.a) && is_here(in_product.b);
  }

 private:
  bool is_here(Occurrence node) const {
    return nodes_.empty() || std::ranges::binary_search(nodes_, node);
  }
  Occurrence here(Occurrence node) const { return place_in(nodes_, node); }
  Occurrence in_product(Occurrence node) const { return nodes_.empty() ? node : nodes_[node]; }
  std::string path_of(Occurrence node) const {
    return request_.mockup.tree().path_of(in_product(node));
  }

  bool is_touched(const Finding& finding) const {
    return is_changed_[finding.a] || is_changed_[finding.b];
  }

  // In an excerpt other parts seem to float too, so only the number of groups tells what has
  // changed.
  bool is_held_now(const Occurrences& group) const {
    return count_floating(after_) < count_floating(before_) &&
           std::ranges::any_of(
               group, [&](Occurrence part) { return is_here(part); }) &&
           std::ranges::none_of(
               after_.report().findings,
               [&](const Finding& now) {
                 return now.verdict.kind == Kind::floating &&
                        std::ranges::all_of(now.misfit->group, [&](Occurrence part) {
                          return std::ranges::binary_search(group, in_product(part));
                        });
               });
  }

  bool is_new_or_worse(const Finding& now) const {
    const Finding* was = before_.counterpart_of(now);
    const Kind kind = now.verdict.kind;
    if (kind == Kind::floating) {
      return was == nullptr && count_floating(after_) > count_floating(before_);
    }
    if (was == nullptr || kind == Kind::contact) {
      return kind != Kind::contact;
    }
    if (kind != was->verdict.kind) {
      return kind < was->verdict.kind || was->verdict.kind == Kind::contact;
    }
    const double growth =
        (kind == Kind::clearance ? -1 : 1) * (now.verdict.figure - was->verdict.figure);
    return growth > tolerance_ ||
           (is_touched(now) && after_.rating_of(now) < before_.rating_of(*was));
  }

  std::size_t count_contacts_lost() const {
    if (!before_.lists_contacts()) {
      const std::size_t before = before_.report().counts.contacts;
      return before - std::min(before, after_.report().counts.contacts);
    }
    return std::ranges::count_if(before_.report().findings, [&](const Finding& was) {
      const Finding* now = was.verdict.kind == Kind::contact ? after_.counterpart_of(was) : &was;
      return was.verdict.kind == Kind::contact &&
             (now == nullptr || now->verdict.kind == Kind::clearance);
    });
  }

  const Request& request_;
  const Occurrences& nodes_;
  const Checked& before_;
  const Checked& after_;
  std::vector<bool> is_changed_;
  double tolerance_;
};

Judge::Judge(const Request& request, Progress& progress)
    : request_(request),
      progress_(progress),
      parts_(interference::members_under(request.mockup, {0})),
      part_set_(parts_) {}

std::optional<Outcome> Judge::outcome_in(const Mockup& changed, Aim aim, double clearance) {
  Outcome outcome;
  Occurrences touched;
  std::vector<Box> boxes;
  const std::vector<Member> parts = interference::members_under(changed, {0});
  if (parts.size() != parts_.size()) {
    return std::nullopt;
  }
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const bool has_new_shape = parts[at].subject.id != parts_[at].subject.id;
    if (has_new_shape || parts[at].world_from_part != parts_[at].world_from_part) {
      ++(has_new_shape ? outcome.parts_changed : outcome.parts_moved);
      touched.push_back(parts[at].occurrence);
      boxes.insert(boxes.end(), {parts_[at].world_box(), parts[at].world_box()});
    }
  }
  if (touched.empty()) {
    return std::nullopt;
  }
  boxes.emplace_back(request_.finding.verdict.point);

  const Occurrences nodes =
      neighbourhood_of(request_.mockup.tree(), part_set_, boxes, reach_of(request_.settings));
  const auto check = [&](const Mockup& state) {
    const std::vector<interference::Rule>& rules = request_.settings.rules;
    return std::make_unique<Checked>(
        nodes.empty() ? Excerpt{state, rules} : excerpt_of(state, nodes, rules), request_.settings,
        request_.caches, progress_);
  };
  std::unique_ptr<Checked>& before = before_[nodes];
  if (!before) {
    before = check(request_.mockup);
  }
  last_nodes_ = nodes;
  last_after_ = check(changed);
  const Trial trial(request_, nodes, touched, *before, *last_after_);

  using enum Trial::Fate;
  for (const Finding* target : request_.targets()) {
    const Trial::Fate fate = trial.fate_of(*target);
    ++(fate == cleared ? outcome.cleared : fate == lessened ? outcome.lessened : outcome.left);
  }
  const Finding& asked = request_.finding;
  const Trial::Fate fate = trial.fate_of(asked);
  const bool is_enough =
      fate == cleared || (request_.is_whole_problem && outcome.cleared > outcome.left);
  if (!is_enough ||
      (clearance > 0 && !asked.misfit && trial.is_near(asked) && trial.touches(asked))) {
    return std::nullopt;
  }
  if (std::string objection = trial.weigh(aim, outcome); !objection.empty()) {
    if (objection_.empty()) {
      objection_ = std::move(objection);
    }
    return std::nullopt;
  }
  outcome.other_problems_cleared =
      std::ranges::count_if(request_.problems, [&](const problems::Problem& other) {
        return &other != request_.problem && other.rating != Rating::intended &&
               !other.findings.empty() &&
               std::ranges::all_of(other.findings, [&](std::uint32_t place) {
                 return trial.fate_of(request_.findings[place]) == cleared;
               });
      });
  return outcome;
}

std::optional<Pose> Judge::further_move_of(Occurrence node) const {
  const problems::Evidence& evidence = last_after_->evidence();
  const Occurrence own = place_in(last_nodes_, node);
  std::vector<const Finding*> open;
  for (const Finding& finding : last_after_->report().findings) {
    if (evidence.tree().holds(own, finding.a) != evidence.tree().holds(own, finding.b) &&
        last_after_->is_open(&finding)) {
      open.push_back(&finding);
    }
  }
  for (const problems::Guess& guess : guess_moves(evidence, open, open)) {
    if (guess.node == own && !guess.is_home) {
      return guess.motion;
    }
  }
  return std::nullopt;
}

}  // namespace maquette::remedy
