#include "app/report/arrangement.hpp"

#include "app/report/wording.hpp"
#include "modeler/base/text.hpp"

namespace maquette::report {
namespace {

using interference::Finding;

std::string text_in(const project::Review& review, std::size_t index, Order column) {
  const Finding& finding = review.report.findings[index];
  const db::Decision* decision = review.standings[index].decision;
  switch (column) {
    case Order::kind:
      return title_of(finding.verdict);
    case Order::first_part:
      return review.mockup->tree().path_of(finding.a);
    case Order::second_part:
      return review.mockup->tree().path_of(finding.b);
    case Order::status:
      return std::string(state_of(review, index));
    case Order::assignee:
      return decision != nullptr ? decision->assignee : "";
    case Order::note:
      return decision != nullptr ? decision->note : "";
    default:
      return {};
  }
}

bool passes(const project::Review& review, std::size_t index, const Arrangement& arrangement) {
  const assembly::Tree& tree = review.mockup->tree();
  const Finding& finding = review.report.findings[index];
  const int status = static_cast<int>(arrangement.shown) - static_cast<int>(Shown::fresh);
  if ((finding.ignored_by != 0 && !arrangement.suppressed) ||
      (finding.verdict.cause == interference::Cause::thread && !arrangement.threads) ||
      (arrangement.shown == Shown::open && !review.is_open(index)) ||
      (status >= 0 && status != static_cast<int>(review.standings[index].status))) {
    return false;
  }
  if (arrangement.between) {
    const auto [first, second] =
        std::minmax(arrangement.between->first, arrangement.between->second);
    if (!tree.holds(first, finding.a) || !tree.holds(second, finding.b)) {
      return false;
    }
  }
  if (arrangement.search.empty()) {
    return true;
  }

  std::string all = to_hex(finding.id);
  for (int column = 0; column <= static_cast<int>(Order::note); ++column) {
    all += ' ' + text_in(review, index, static_cast<Order>(column));
  }
  return std::ranges::all_of(split(arrangement.search, ' '),
                             [&](std::string_view word) { return mentions(all, word); });
}

// The key and the title of each group that a finding is in.
std::vector<std::pair<std::size_t, std::string>> groups_of(const project::Review& review,
                                                           std::size_t index, Grouping grouping) {
  const assembly::Tree& tree = review.mockup->tree();
  const Finding& finding = review.report.findings[index];
  const auto of_part = [&](Occurrence occurrence) {
    const assembly::Use use = tree.use_of(occurrence);
    return std::pair<std::size_t, std::string>(use.part, tree.part(use).name);
  };
  switch (grouping) {
    case Grouping::repeat:
      return {{std::size_t{finding.group} << 32 | finding.ignored_by, ""}};
    case Grouping::part:
      return of_part(finding.a) == of_part(finding.b)
                 ? std::vector{of_part(finding.a)}
                 : std::vector{of_part(finding.a), of_part(finding.b)};
    case Grouping::subassembly:
      return {{0, tree.path_of(tree.common_holder(finding.a, finding.b))}};
    case Grouping::kind:
      return {{0, text_in(review, index, Order::kind)}};
    case Grouping::status:
      return {{0, text_in(review, index, Order::status)}};
    default:
      return {{index, ""}};
  }
}

}  // namespace

std::vector<Group> arrange(const project::Review& review, const Arrangement& arrangement) {
  std::vector<std::pair<std::string, std::size_t>> sorted;
  for (std::size_t index = 0; index < review.standings.size(); ++index) {
    if (passes(review, index, arrangement)) {
      sorted.emplace_back(to_lower(text_in(review, index, arrangement.order)), index);
    }
  }
  std::ranges::sort(sorted, [&](const auto& a, const auto& b) {
    if (a.first.empty() != b.first.empty()) {
      return b.first.empty();
    }
    const bool turns =
        arrangement.reversed && (a.first != b.first || arrangement.order == Order::size);
    return turns ? b < a : a < b;
  });

  std::vector<Group> groups;
  std::map<std::pair<std::size_t, std::string>, std::size_t> places;
  for (const auto& [text, index] : sorted) {
    for (const auto& key : groups_of(review, index, arrangement.grouping)) {
      const auto [place, is_new] = places.try_emplace(key, groups.size());
      if (is_new) {
        groups.push_back({key.second, {}});
      }
      groups[place->second].members.push_back(index);
    }
  }
  return groups;
}

Matrix matrix_of(const project::Review& review, Occurrence assembly) {
  const assembly::Tree& tree = review.mockup->tree();
  const std::span<const assembly::Use> children = tree.children(tree.use_of(assembly).part);
  const Occurrence end = tree.end_of(assembly);
  const auto child_holding = [&](Occurrence inner) {
    return assembly +
           (std::ranges::upper_bound(children, inner - assembly, {}, &assembly::Use::offset) - 1)
               ->offset;
  };

  Matrix matrix;
  std::map<Occurrence, std::size_t> open;
  for (std::size_t index = 0; index < review.standings.size(); ++index) {
    const Finding& finding = review.report.findings[index];
    if (finding.ignored_by == 0 && finding.a > assembly && finding.b < end) {
      const std::pair pair(child_holding(finding.a), child_holding(finding.b));
      const std::size_t is_open = review.is_open(index) ? 1 : 0;
      matrix.cells[pair].all += 1;
      matrix.cells[pair].open += is_open;
      open[pair.first] += is_open;
      open[pair.second] += pair.first != pair.second ? is_open : 0;
    }
  }

  for (const auto& [member, count] : open) {
    matrix.members.push_back(member);
  }
  std::ranges::stable_sort(matrix.members, std::greater(),
                           [&](Occurrence member) { return open[member]; });
  return matrix;
}

std::vector<std::uint32_t> open_below(const project::Review& review) {
  const assembly::Tree& tree = review.mockup->tree();
  std::vector<std::uint32_t> counts(tree.size());
  const auto add_down_to = [&](Occurrence end, std::uint32_t amount) {
    Occurrence at = 0;
    for (const assembly::Use& use : tree.route(end)) {
      counts[at += use.offset] += amount;
    }
  };
  std::vector<bool> is_intended(review.standings.size());
  for (const problems::Problem& problem : review.problems) {
    for (const std::uint32_t index : problem.findings) {
      is_intended[index] = problem.rating == problems::Rating::intended;
    }
  }
  for (std::size_t index = 0; index < review.standings.size(); ++index) {
    if (const Finding& finding = review.report.findings[index];
        review.is_open(index) && !is_intended[index]) {
      add_down_to(finding.a, 1);
      add_down_to(finding.b, 1);
      add_down_to(tree.common_holder(finding.a, finding.b), -1);
    }
  }
  return counts;
}

}  // namespace maquette::report
