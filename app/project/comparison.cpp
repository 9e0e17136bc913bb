#include "app/project/comparison.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/check/compare/further_overlap.hpp"
#include "modeler/check/compare/nearest_pairs.hpp"
#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/geometry/mesh/morton_tree.hpp"

namespace maquette::project {
namespace {

using compare::no_occurrence;
using interference::Finding;
using interference::Kind;
using Indices = std::vector<std::size_t>;

// Two searches for one depth differ by up to this share, so only more counts as worse.
constexpr double figure_noise = 0.02;

// Two parts that have not changed may clash by so many tolerances in one export and not in another.
constexpr double marginal_depth = 3;

// The changes of geometry on one side, by the occurrences that they are about.
class ChangeIndex {
 public:
  ChangeIndex(const compare::Differences& differences, bool is_old, double reach)
      : differences_(differences),
        is_old_(is_old),
        mockup_(is_old ? *differences.before : *differences.after),
        reach_(reach) {
    for (std::size_t at = 0; at < differences.changes.size(); ++at) {
      const compare::Change& change = differences.changes[at];
      for (std::size_t use = 0; use < change.uses.size() && change.is_of_geometry(); ++use) {
        const auto [before, after] = change.uses[use];
        if (const Occurrence own = is_old ? before : after; own != no_occurrence) {
          by_node_.emplace(own, at);
        }
        for (const Box& box :
             {before == no_occurrence ? Box() : differences.before->world_box(before),
              after == no_occurrence ? Box() : differences.after->world_box(after)}) {
          if (!box.isEmpty()) {
            boxes_.push_back(box);
            changes_.push_back(at);
          }
        }
      }
    }
    nodes_ = mesh::tree_over(boxes_);
  }

  // The changes that alter how two parts lie to each other: their own, and their holders' as far as
  // those do not hold both.
  Indices between(Occurrence a, Occurrence b) const {
    Indices found;
    const assembly::Tree& tree = mockup_.tree();
    for (const auto& [own, other] : {std::pair(a, b), {b, a}}) {
      Occurrence node = 0;
      for (const assembly::Use& use :
           by_node_.empty() ? std::vector<assembly::Use>() : tree.route(own)) {
        node += use.offset;
        const bool holds_both = node != own && other >= node && other < node + tree.size(use.part);
        for (auto [at, end] = by_node_.equal_range(node); at != end && !holds_both; ++at) {
          found.push_back(at->second);
        }
      }
    }
    return without_repeats(std::move(found));
  }

  Indices near(const Box& box) const {
    Indices found;
    if (!nodes_.empty() && !box.isEmpty()) {
      mesh::walk_where(
          nodes_, 0,
          [&](const mesh::Node& node) { return node.box().exteriorDistance(box) <= reach_; },
          [&](std::uint32_t item) { found.push_back(changes_[item]); });
    }
    return without_repeats(std::move(found));
  }

  // A hole, a screw or a floating group may also suffer from a change of a third part.
  Indices causes_of(const Finding& finding) const {
    Indices own = between(finding.a, finding.b);
    if (!own.empty() || !finding.misfit) {
      Indices telling = own;
      std::erase_if(telling,
                    [&](std::size_t at) { return is_beside_the_point(at, finding.a, finding.b); });
      return telling.empty() ? own : telling;
    }
    Box box = finding.verdict.kind == Kind::floating || is_screw_fault(finding.verdict.kind)
                  ? mockup_.world_box(finding.misfit->subject == 0 ? finding.a : finding.b)
                  : interference::widened(Box(finding.verdict.point), finding.verdict.figure);
    for (const Occurrence part : finding.misfit->group) {
      box.extend(mockup_.world_box(part));
    }
    return near(box);
  }

  static Indices without_repeats(Indices indices) {
    std::ranges::sort(indices);
    indices.erase(std::ranges::unique(indices).begin(), indices.end());
    return indices;
  }

 private:
  // Whether a change reshapes one of two parts only where the other is not.
  bool is_beside_the_point(std::size_t at, Occurrence a, Occurrence b) const {
    const compare::Change& change = differences_.changes[at];
    if (!change.reshaping) {
      return false;
    }
    const auto comes_near = [&](Occurrence own, Occurrence other) {
      const auto [first, end] = by_node_.equal_range(own);
      const Pose world_from_new = mockup_.tree().world_from(own) *
                                  (is_old_ ? change.reshaping->new_from_old.inverse() : Pose{});
      return std::any_of(first, end, [&](const auto& one) { return one.second == at; }) &&
             std::ranges::any_of(change.reshaping->regions, [&](const Box& region) {
               return transformed(world_from_new, region)
                          .exteriorDistance(mockup_.world_box(other)) <= reach_;
             });
    };
    return !comes_near(a, b) && !comes_near(b, a);
  }

  const compare::Differences& differences_;
  bool is_old_;
  const assembly::Mockup& mockup_;
  double reach_;
  std::multimap<Occurrence, std::size_t> by_node_;
  std::vector<Box> boxes_;
  Indices changes_;  // One for each of the boxes.
  std::vector<mesh::Node> nodes_;
};

// For each finding of the new review, the old one that it continues. Holes are numbered anew in
// each file, so several findings of one pair are told apart by their places.
std::vector<std::optional<std::size_t>> predecessors_in(const Comparison& comparison) {
  using Key = std::tuple<Occurrence, Occurrence, Kind, std::string_view>;
  const auto keyed = [](const Review& review, const auto& in_new) {
    std::vector<std::pair<Key, std::size_t>> keys;
    keys.reserve(review.report.findings.size());
    for (const Finding& finding : review.report.findings) {
      const auto [a, b] =
          std::minmax({in_new(finding.subjects()[0]), in_new(finding.subjects()[1])});
      keys.emplace_back(Key(a, b, finding.verdict.kind,
                            finding.moment ? finding.moment->study : std::string_view()),
                        keys.size());
    }
    std::ranges::sort(keys);
    return keys;
  };
  const auto olds = keyed(comparison.before,
                          [&](Occurrence part) { return comparison.differences.later_of[part]; });
  const auto news = keyed(comparison.after, std::identity());

  std::vector<std::optional<std::size_t>> earlier(news.size());
  std::vector<Vec3> from;
  std::vector<Vec3> to;
  auto old_first = olds.begin();
  for (auto first = news.begin(); first != news.end(); first += std::ssize(to)) {
    const Key& key = first->first;
    old_first =
        std::find_if(old_first, olds.end(), [&](const auto& one) { return one.first >= key; });
    from.clear();
    to.clear();
    for (auto at = old_first; at != olds.end() && at->first == key; ++at) {
      from.push_back(comparison.before.report.findings[at->second].verdict.point);
    }
    for (auto at = first; at != news.end() && at->first == key; ++at) {
      to.push_back(comparison.after.report.findings[at->second].verdict.point);
    }
    if (from.size() == 1 && to.size() == 1) {
      earlier[first->second] = old_first->second;
      continue;
    }
    for (const auto& [was, is] : compare::nearest_pairs(from, to)) {
      earlier[first[static_cast<std::ptrdiff_t>(is)].second] =
          old_first[static_cast<std::ptrdiff_t>(was)].second;
    }
  }
  return earlier;
}

std::vector<bool> open_findings_in(const Review& review, bool as_problems) {
  std::vector<bool> is_open(review.report.findings.size());
  for (const problems::Problem& problem : review.problems) {
    for (const std::uint32_t index : problem.findings) {
      is_open[index] =
          review.is_open(index) && (!as_problems || problem.rating != problems::Rating::intended);
    }
  }
  return is_open;
}

bool is_worse(const interference::Verdict& now, const interference::Verdict& then,
              double tolerance) {
  const double growth = (now.figure - then.figure) * (now.kind == Kind::clearance ? -1 : 1);
  return now.kind != Kind::hole_missing && now.kind != Kind::floating &&
         !is_screw_fault(now.kind) && growth > std::max(tolerance, figure_noise * then.figure);
}

class TrendFinder {
 public:
  TrendFinder(Comparison& comparison, bool as_problems, const Progress& progress)
      : all_(comparison),
        progress_(progress),
        tolerance_(comparison.after.settings.limits.tolerance),
        reach_(std::max(comparison.after.settings.joint_gap(),
                        comparison.after.settings.limits.clearance)),
        in_old_(comparison.differences, true, reach_),
        in_new_(comparison.differences, false, reach_),
        was_open_(open_findings_in(comparison.before, as_problems)),
        is_open_(open_findings_in(comparison.after, as_problems)) {}

  void find_trends() {
    const std::vector<std::optional<std::size_t>> earlier = predecessors_in(all_);
    const std::vector<bool> is_further = take_further_overlaps(earlier);
    std::vector<bool> goes_on(was_open_.size());
    for (std::size_t at = 0; at < earlier.size(); ++at) {
      const Finding& finding = all_.after.report.findings[at];
      if (const std::optional<std::size_t> was = earlier[at]) {
        goes_on[*was] = finding.verdict.cause != interference::Cause::thread || !was_open_[*was] ||
                        in_new_.between(finding.a, finding.b).empty();
        if (is_further[at]) {
          all_.findings.push_back(
              {Trend::gained, at, in_new_.causes_of(finding), was, false, true});
        } else {
          follow(at, *was);
        }
      } else if (is_open_[at]) {
        add_unless_noise(Trend::gained, at, finding, in_new_);
      }
    }
    for (std::size_t at = 0; at < goes_on.size(); ++at) {
      if (was_open_[at] && !goes_on[at]) {
        add_unless_noise(Trend::lost, at, all_.before.report.findings[at], in_old_);
      }
    }
    std::ranges::stable_sort(all_.findings, {}, &FindingTrend::trend);
  }

  void group_into_problems() {
    for (const bool is_old : {false, true}) {
      std::map<std::size_t, std::size_t> trends;
      for (std::size_t at = 0; at < all_.findings.size(); ++at) {
        if ((all_.findings[at].trend == Trend::lost) == is_old) {
          trends[all_.findings[at].finding] = at;
        }
      }
      const Review& review = is_old ? all_.before : all_.after;
      for (std::size_t at = 0; at < review.problems.size() && !trends.empty(); ++at) {
        add_problem(review, at, trends, is_old);
      }
    }
    std::ranges::stable_sort(all_.problems, {}, &ProblemTrend::trend);
  }

  void find_unchecked() {
    std::set<Occurrence> earlier;
    for (const interference::Unchecked& part : all_.before.report.unchecked) {
      earlier.insert(all_.differences.later_of[part.occurrence]);
    }
    for (const interference::Unchecked& part : all_.after.report.unchecked) {
      const bool has_lost_its_check =
          !earlier.contains(part.occurrence) &&
          (part.occurrence == 0 || all_.differences.earlier_of[part.occurrence] != no_occurrence);
      if (has_lost_its_check || !in_new_.between(part.occurrence, 0).empty() ||
          !in_new_.near(all_.after.mockup->world_box(part.occurrence)).empty()) {
        all_.unchecked.push_back(part);
      }
    }
  }

 private:
  // Two parts have one finding for all their overlaps, so an old one could hide a new one. Such a
  // finding is given the new one's point and depth.
  std::vector<bool> take_further_overlaps(const std::vector<std::optional<std::size_t>>& earlier) {
    std::vector<Finding>& findings = all_.after.report.findings;
    Indices doubted;
    for (std::size_t at = 0; at < findings.size(); ++at) {
      if (const std::optional<std::size_t> was = earlier[at];
          was && was_open_[*was] && is_open_[at] && findings[at].verdict.kind == Kind::clash &&
          !findings[at].moment && findings[at].a != findings[at].b &&
          !in_new_.between(findings[at].a, findings[at].b).empty()) {
        doubted.push_back(at);
      }
    }
    std::vector<std::optional<interference::Ball>> balls(doubted.size());
    in_parallel(doubted.size(), 0, [&](std::size_t at) {
      progress_.throw_if_cancelled();
      const Finding& finding = findings[doubted[at]];
      balls[at] =
          further_overlap_of(all_.differences, {finding.a, finding.b}, marginal_depth * tolerance_);
    });
    std::vector<bool> is_further(findings.size());
    for (std::size_t at = 0; at < doubted.size(); ++at) {
      if (const std::optional<interference::Ball>& ball = balls[at]) {
        is_further[doubted[at]] = true;
        findings[doubted[at]].verdict = {
            .point = ball->centre, .figure = 2 * ball->radius, .kind = Kind::clash};
      }
    }
    return is_further;
  }

  void follow(std::size_t now, std::size_t then) {
    if (!is_open_[now]) {
      return;
    }
    const Finding& finding = all_.after.report.findings[now];
    const Finding& earlier = all_.before.report.findings[then];
    if (was_open_[then]) {
      if (is_worse(finding.verdict, earlier.verdict, tolerance_)) {
        if (Indices causes = in_new_.causes_of(finding); !causes.empty() || finding.moment) {
          all_.findings.push_back({Trend::worsened, now, std::move(causes), then});
        }
      }
      return;
    }

    // What was approved, or was taken for a thread, stays so while its two parts do.
    Indices causes = in_new_.between(finding.a, finding.b);
    const bool was_approved = all_.before.standings[then].status == Status::approved;
    if (earlier.ignored_by == 0 &&
        (!causes.empty() || (was_approved && all_.after.standings[now].lapsed))) {
      all_.findings.push_back({Trend::gained, now, std::move(causes), then, was_approved});
    }
  }

  // Where nothing has changed, a finding comes or goes only by how the file is written. A clash of
  // some depth is reported even so.
  void add_unless_noise(Trend trend, std::size_t at, const Finding& finding,
                        const ChangeIndex& changes) {
    Indices causes = changes.causes_of(finding);
    if (!causes.empty() || finding.moment ||
        (finding.verdict.kind == Kind::clash &&
         finding.verdict.figure > marginal_depth * tolerance_)) {
      all_.findings.push_back({trend, at, std::move(causes)});
    }
  }

  void add_problem(const Review& review, std::size_t at,
                   const std::map<std::size_t, std::size_t>& trends, bool is_old) {
    ProblemTrend own{is_old ? Trend::lost : Trend::gained, at};
    for (const std::uint32_t finding : review.problems[at].findings) {
      const auto trend = trends.find(finding);
      if (trend != trends.end()) {
        own.findings.push_back(trend->second);
        std::ranges::copy(all_.findings[trend->second].causes, std::back_inserter(own.causes));
      }
      own.is_in_part =
          own.is_in_part || (trend == trends.end() && (is_old ? was_open_ : is_open_)[finding]);
      if (!is_old && (own.is_in_part || (trend != trends.end() &&
                                         all_.findings[trend->second].trend == Trend::worsened))) {
        own.trend = Trend::worsened;
      }
    }
    if (!own.findings.empty()) {
      own.causes = ChangeIndex::without_repeats(std::move(own.causes));
      all_.problems.push_back(std::move(own));
    }
  }

  Comparison& all_;
  const Progress& progress_;
  double tolerance_;
  double reach_;
  ChangeIndex in_old_;
  ChangeIndex in_new_;
  std::vector<bool> was_open_;
  std::vector<bool> is_open_;
};

}  // namespace

std::string_view name_of(Trend trend) {
  constexpr std::array<std::string_view, 3> names{"gained", "worsened", "lost"};
  return names.at(static_cast<std::size_t>(trend));
}

std::size_t Comparison::count(Trend trend) const {
  return std::ranges::count(findings, trend, &FindingTrend::trend);
}

bool Comparison::needs_attention(bool strict) const {
  return count(Trend::gained) > 0 || !unchecked.empty() || (strict && count(Trend::worsened) > 0);
}

Comparison compare_revisions(const Revision& before, const Revision& after,
                             const CompareOptions& options, Document& document,
                             const Services& services) {
  const db::Records& leading = *(after.is_of_a_project ? after : before).records;
  const interference::Settings settings{.limits = {options.tolerance.value_or(leading.tolerance),
                                                   options.clearance.value_or(leading.clearance)},
                                        .fit_up = leading.limits,
                                        .fasteners = options.as_problems,
                                        .problems = true};

  // A project's wider tolerance for contacts is no reason to overlook a change.
  Comparison comparison{
      {before.name, after.name},
      compare::differences_between(
          before.mockup, after.mockup,
          {options.tolerance.value_or(std::min(leading.tolerance, tolerance::contact)),
           options.only_if_related,
           before.is_of_a_project && after.is_of_a_project &&
               before.mockup->tree().part_at(0).id == after.mockup->tree().part_at(0).id},
          services.progress)};
  if (!comparison.differences.are_related && options.only_if_related) {
    const auto is_one_part = [](const Revision& side) {
      return side.mockup->tree().placed_parts() == 1;
    };
    throw Error(
        "{} and {} have next to nothing in common: their parts match neither by name nor by shape. "
        "{}",
        before.name, after.name,
        is_one_part(before) != is_one_part(after)
            ? "One is a single part, and the other an assembly."
            : "Are they revisions of one product?");
  }

  const auto check = [&](const std::shared_ptr<const assembly::Mockup>& mockup,
                         const db::Records& own) {
    auto records = std::make_shared<db::Records>(leading);
    records->decisions = own.decisions;
    records->raised.clear();
    return document.check_other(mockup, records, settings, services);
  };
  comparison.before = check(comparison.differences.before, *before.records);
  comparison.after = check(comparison.differences.after, *after.records);

  services.progress.begin("Comparing the findings");
  TrendFinder finder(comparison, options.as_problems, services.progress);
  finder.find_trends();
  finder.group_into_problems();
  finder.find_unchecked();
  return comparison;
}

}  // namespace maquette::project
