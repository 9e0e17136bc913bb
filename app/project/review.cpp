#include "app/project/review.hpp"

#include "modeler/base/text.hpp"

namespace maquette::project {
namespace {

using interference::Finding;
using interference::Kind;

Standing standing_of_finding(const Finding& finding, const assembly::Tree& tree,
                             const db::Records& records) {
  Standing standing{finding.is_new ? Status::fresh : Status::active};
  if (records.decisions.empty()) {
    return standing;
  }

  const auto [key, state] = pair_of(tree, finding);
  if (const auto found = records.decisions.find(key); found != records.decisions.end()) {
    standing.decision = &found->second;
    standing.status = status_named(found->second.status).value_or(standing.status);
    standing.lapsed =
        standing.status == Status::approved && !is_as_it_was(state, found->second.state);
    standing.status = standing.lapsed ? Status::active : standing.status;
  }
  return standing;
}

problems::Problem as_problem(const assembly::Tree& tree, std::uint64_t id,
                             const db::RaisedProblem& raised) {
  const std::optional<RaisedPlace> place = place_of(tree, raised);
  const double length = (raised.ends[1] - raised.ends[0]).norm();
  return {.id = id,
          .title = problems::Words(raised.title),
          .why = problems::Words::by([&](LengthUnit unit) {
            return !place ? fmt::format("A reviewer raised it on {}, which is no longer there.",
                                        raised.path)
                   : length > 0 ? fmt::format("A reviewer raised it at a measurement of {}.",
                                              format_length(length, unit))
                                : fmt::format("A reviewer raised it at {}.",
                                              format_place(place->ends[0], unit));
          }),
          .suspect = place && place->node != 0 ? std::optional(place->node) : std::nullopt,
          .is_raised = true};
}

}  // namespace

// Moving two parts together changes their relative pose by rounding.
bool is_as_it_was(const db::PairState& now, const db::PairState& then) {
  return now.a == then.a && now.b == then.b &&
         (now.a_from_b.origin - then.a_from_b.origin).norm() < tolerance::figure &&
         (now.a_from_b.linear - then.a_from_b.linear).norm() < 1e-9;
}

std::string_view name_of(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

std::optional<Status> status_named(std::string_view name) {
  const auto* found = std::ranges::find(status_names, name);
  return found == status_names.end()
             ? std::nullopt
             : std::optional(static_cast<Status>(found - status_names.begin()));
}

void Review::take_in(std::shared_ptr<const db::Records> latest) {
  records = std::move(latest);
  standings.clear();
  for (const Finding& finding : report.findings) {
    standings.push_back(standing_of_finding(finding, mockup->tree(), *records));
  }

  std::erase_if(problems, [](const problems::Problem& problem) { return problem.is_raised; });
  std::vector<problems::Problem> raised;
  for (const auto& [id, problem] :
       settings.problems ? records->raised : decltype(records->raised)()) {
    raised.push_back(as_problem(mockup->tree(), id, problem));
  }
  std::ranges::stable_sort(raised, {},
                           [](const problems::Problem& problem) { return problem.title.in(); });
  problems.insert(problems.begin(), raised.begin(), raised.end());
}

Standing Review::standing_of(const problems::Problem& problem) const {
  if (problem.is_raised) {
    const db::Decision& decision = records->raised.at(problem.id).decision;
    return {status_named(decision.status).value_or(Status::fresh), false, &decision};
  }
  Standing all{Status::approved};
  for (const std::uint32_t index : problem.findings) {
    const Standing& one = standings[index];
    all = {std::min(all.status, one.status), all.lapsed || one.lapsed,
           all.decision != nullptr ? all.decision : one.decision};
  }
  return all;
}

bool Review::is_open(const problems::Problem& problem) const {
  return problem.rating != problems::Rating::intended &&
         standing_of(problem).status != Status::approved;
}

std::size_t Review::count_open_problems() const {
  return std::ranges::count_if(problems,
                               [&](const problems::Problem& problem) { return is_open(problem); });
}

std::size_t Review::count_approved_problems() const {
  return std::ranges::count_if(problems, [&](const problems::Problem& problem) {
    return problem.rating != problems::Rating::intended && !is_open(problem);
  });
}

bool Review::is_open(std::size_t index, bool strict) const {
  const Finding& finding = report.findings[index];
  return finding.verdict.kind != Kind::contact && finding.ignored_by == 0 &&
         standings[index].status != Status::approved &&
         (strict || finding.verdict.cause != interference::Cause::thread);
}

std::size_t Review::count_open(bool strict) const {
  // The counts are used, since a summary may have no list of findings.
  std::size_t open = report.counts.clearances + report.counts.clashes +
                     report.counts.all_misfits() - (strict ? 0 : report.counts.threads);
  if (!report.findings.empty()) {
    open = 0;
    for (std::size_t index = 0; index < standings.size(); ++index) {
      open += is_open(index, strict) ? 1 : 0;
    }
  }
  return open;
}

std::size_t Review::count_approved() const {
  std::size_t count = 0;
  for (std::size_t index = 0; index < standings.size(); ++index) {
    count += standings[index].status == Status::approved && report.findings[index].ignored_by == 0
                 ? 1
                 : 0;
  }
  return count;
}

std::pair<db::PairKey, db::PairState> pair_of(const assembly::Tree& tree, const Finding& finding) {
  struct Side {
    std::string path;
    Pose holder_from_part;
    ModelId model{};
    std::uint32_t body = 0;
  };

  const auto [first, second] = finding.subjects();
  const assembly::Occurrence holder = is_misfit(finding.verdict.kind) && first == second
                                          ? tree.parent_of(first)
                                          : tree.common_holder(first, second);
  const std::vector<assembly::Use> above = tree.route(holder);
  const auto side_of = [&](assembly::Occurrence occurrence, std::uint32_t body) {
    const std::vector<assembly::Use> route = tree.route(occurrence);
    Side side{{}, {}, *tree.part(route.back()).model, body};
    for (const assembly::Use& use : std::span(route).subspan(above.size())) {
      side.path += '/' + tree.step_of(use);
      side.holder_from_part = side.holder_from_part * tree.pose(use);
    }
    return side;
  };

  std::array sides{side_of(first, finding.body_a + finding.sites[0]),
                   side_of(second, finding.body_b + finding.sites[1])};
  std::ranges::stable_sort(sides, {}, &Side::path);
  const auto& [a, b] = sides;
  return {{tree.part(above.back()).id, a.path, b.path, std::string(name_of(finding.verdict.kind)),
           a.body, b.body},
          {a.model, b.model, a.holder_from_part.inverse() * b.holder_from_part}};
}

std::optional<std::size_t> place_of(const Review& review, std::string_view id) {
  const std::vector<Finding>& all = review.report.findings;
  const auto found =
      id.empty() ? all.end()
                 : std::ranges::find(all, id, [](const Finding& one) { return to_hex(one.id); });
  return found == all.end() ? std::nullopt : std::optional<std::size_t>(found - all.begin());
}

std::vector<std::size_t> find_findings(const Review& review,
                                       std::span<const std::string> prefixes) {
  std::map<std::string, std::size_t> places;
  for (std::size_t index = 0; index < review.report.findings.size(); ++index) {
    places[to_hex(review.report.findings[index].id)] = index;
  }

  std::vector<std::size_t> found;
  for (const std::string& prefix : prefixes) {
    if (problems::starts_like_a_problem_id(prefix)) {
      std::ranges::copy(find_problem(review, prefix).findings, std::back_inserter(found));
      continue;
    }
    const auto first = places.lower_bound(to_lower(prefix));
    const std::ptrdiff_t count =
        prefix.empty() ? 0 : std::distance(first, places.lower_bound(to_lower(prefix) + '~'));
    if (count == 0) {
      throw Error("There is no finding '{}' now. `maquette check` lists their ids.", prefix);
    }
    if (count > 1) {
      throw Error("'{}' begins the ids of {} findings. Give more of it.", prefix, count);
    }
    found.push_back(first->second);
  }
  return found;
}

const problems::Problem& find_problem(const Review& review, std::string_view prefix) {
  const auto matches_it = [&](const problems::Problem& one) {
    return to_hex(one.id).starts_with(to_lower(prefix));
  };
  const std::ptrdiff_t count = std::ranges::count_if(review.problems, matches_it);
  if (count == 0) {
    throw Error("There is no problem '{}' now. `maquette problems` lists their ids.", prefix);
  }
  if (count > 1) {
    throw Error("'{}' begins the ids of {} problems. Give more of it.", prefix, count);
  }
  return *std::ranges::find_if(review.problems, matches_it);
}

std::optional<RaisedPlace> place_of(const assembly::Tree& tree, const db::RaisedProblem& problem) {
  const std::optional<assembly::Occurrence> node = tree.try_find(problem.path);
  if (!node) {
    return std::nullopt;
  }
  const Pose pose = tree.world_from(*node);
  return RaisedPlace{*node, {pose * problem.ends[0], pose * problem.ends[1]}};
}

}  // namespace maquette::project
