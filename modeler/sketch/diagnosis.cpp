#include "modeler/sketch/diagnosis.hpp"

#include "modeler/sketch/block.hpp"
#include "modeler/solver/rank.hpp"

#include <algorithm>
#include <numeric>

namespace maquette::sketch {
namespace {

using Sources = std::vector<std::uint32_t>;

constexpr std::size_t most_suspects = 512;

// The constraints that lead to a failure, the nearest first.
Sources suspects_of(const Solver& solver, const Failure& failure, std::size_t& direct) {
  const Graph& graph = solver.graph();
  std::vector<const Step*> step_of(graph.nodes.size());
  for (const Step& step : solver.plan()) {
    for (const Node node : step.nodes) {
      step_of[node] = &step;
    }
  }

  std::vector<std::uint32_t> facts =
      failure.cause == Failure::Cause::fact   ? std::vector{failure.index}
      : failure.cause == Failure::Cause::step ? solver.plan()[failure.index].facts
                                              : graph.facts_at[failure.index];
  std::set<std::uint32_t> seen(facts.begin(), facts.end());
  Sources sources;
  const auto suspect = [&](std::uint32_t source) {
    if (source != none && sources.size() < most_suspects &&
        std::ranges::count(sources, source) == 0) {
      sources.push_back(source);
    }
  };
  const std::size_t first_facts = facts.size();
  std::vector<bool> is_visited(graph.nodes.size());
  for (std::size_t at = 0; at < facts.size() && sources.size() < most_suspects; ++at) {
    const Fact& fact = graph.facts[facts[at]];
    suspect(fact.source);
    direct = at < first_facts || direct == 0 ? sources.size() : direct;
    fact.for_nodes([&](Node node) {
      if (is_visited[node]) {
        return;
      }
      is_visited[node] = true;
      for (const Graph::Join& join : graph.joins) {
        suspect(join.node == node ? join.source : none);
      }
      // A step that has freedom has all the facts at its nodes, and they are best taken one by one.
      const Step* step = step_of[node];
      for (const std::uint32_t next : step == nullptr                  ? Sources()
                                      : step->kind == Step::Kind::rule ? step->facts
                                                                       : graph.facts_at[node]) {
        if (seen.insert(next).second) {
          facts.push_back(next);
        }
      }
    });
  }
  return sources;
}

// Junker's QuickXplain: halves the suspects, and keeps a half only if the conflict needs it.
class Narrowing {
 public:
  explicit Narrowing(const Sketch& sketch) : sketch_(sketch) {}

  bool conflict(Sources sources) const {
    std::ranges::sort(sources);
    Sketch trial = sketch_;
    trial.constraints.clear();
    for (const std::uint32_t source : sources) {
      trial.constraints.push_back(sketch_.constraints[source]);
    }
    return Solver(trial).replay(trial).has_value();
  }

  Sources needed(const Sources& kept, bool has_grown,
                 std::span<const std::uint32_t> suspects) const {
    if (has_grown && conflict(kept)) {
      return {};
    }
    if (suspects.size() <= 1) {
      return {suspects.begin(), suspects.end()};
    }
    const std::span nearer = suspects.first(suspects.size() / 2);
    const Sources of_further = needed(joined(kept, nearer), true, suspects.subspan(nearer.size()));
    return joined(needed(joined(kept, of_further), !of_further.empty(), nearer), of_further);
  }

 private:
  static Sources joined(Sources some, std::span<const std::uint32_t> more) {
    some.insert(some.end(), more.begin(), more.end());
    return some;
  }

  const Sketch& sketch_;
};

bool is_exactly_constrained(const Solver& solver) {
  std::size_t used = 0;
  for (const Step& step : solver.plan()) {
    if (step.kind == Step::Kind::loose) {
      return false;
    }
    used += step.facts.size();
  }
  const Graph& graph = solver.graph();
  return used + graph.groups == graph.facts.size() &&
         std::ranges::none_of(solver.plan(), [&](const Step& step) {
           return step.kind == Step::Kind::block && step.side == 0;
         });
}

}  // namespace

Conflict conflict_in(const Sketch& sketch, const Solver& solver, const Failure& failure) {
  std::size_t direct = 0;
  Sources sources = suspects_of(solver, failure, direct);
  const Narrowing narrowing(sketch);
  if (narrowing.conflict(sources)) {
    sources = narrowing.needed({}, false, sources);
  } else {
    sources.resize(direct);
  }

  std::ranges::sort(sources);
  Conflict conflict{failure, std::vector<Id>(sources.size())};
  std::ranges::transform(sources, conflict.constraints.begin(),
                         [&](std::uint32_t source) { return sketch.constraints[source].id; });
  return conflict;
}

Freedom freedom_of(const Sketch& sketch, const Solver& solver) {
  const Graph& graph = solver.graph();
  std::vector<bool> is_needed(sketch.constraints.size());
  for (const Graph::Join& join : graph.joins) {
    is_needed[join.source] = !join.is_redundant;
  }

  // The ends of curves first, and then the constraints by their age.
  std::vector<std::uint32_t> facts;
  for (std::uint32_t index = 0; index < graph.facts.size(); ++index) {
    facts.resize(facts.size() + (graph.facts[index].is_derived ? 0 : 1), index);
  }
  std::ranges::stable_sort(facts, {},
                           [&](std::uint32_t fact) { return graph.facts[fact].source + 1; });
  std::vector<Node> nodes(graph.nodes.size() - Graph::given_nodes);
  std::iota(nodes.begin(), nodes.end(), Graph::given_nodes);
  State state = solver.state();
  const std::vector<double> values = values_of(graph, sketch);
  Block all(graph, nodes, facts, values, state);
  const solver::Linear& linear = all.linearise();
  const solver::Rank rank = is_exactly_constrained(solver)
                                ? solver::Rank{linear.columns, std::vector<bool>(facts.size()),
                                               std::vector<bool>(linear.columns)}
                                : solver::rank_of(linear);

  // A constraint that brings a node of its own needs as many facts just to find that.
  std::vector<int> gains(sketch.constraints.size());
  std::set<Node> counted;
  for (std::size_t row = 0; row < facts.size(); ++row) {
    const Fact& fact = graph.facts[facts[row]];
    if (fact.source != none) {
      gains[fact.source] += rank.is_dependent[row] ? 0 : 1;
      fact.for_nodes([&](Node node) {
        gains[fact.source] -= !graph.nodes[node].entity && counted.insert(node).second ? 1 : 0;
      });
    }
  }

  // A tangent may stand in for the fact that a point is on a circle.
  for (const Fact& fact : graph.facts) {
    if (fact.is_derived && fact.source != none) {
      is_needed[fact.source] =
          is_needed[fact.source] || sketch.constraints[fact.source].kind == Kind::on;
    }
  }

  Freedom freedom{linear.columns - rank.rank};
  for (std::size_t source = 0; source < gains.size(); ++source) {
    if (!is_needed[source] && gains[source] <= 0 && !sketch.constraints[source].is_reference()) {
      freedom.redundant.push_back(sketch.constraints[source].id);
    }
  }

  const auto is_free = [&](Node node, std::uint32_t width) {
    const std::uint32_t column = all.column_of(node);
    return column != none && (rank.is_free[column] || rank.is_free[column + width - 1]);
  };
  auto node = graph.entity_nodes.begin();
  for (const auto& [id, entity] : sketch.entities) {
    if (is_free(*node++, entity.is_round() ? 1 : 2)) {
      freedom.free.insert(id);
    }
  }
  for (const auto& [id, entity] : sketch.entities) {
    if (freedom.free.contains(entity.start) || freedom.free.contains(entity.end) ||
        freedom.free.contains(entity.centre)) {
      freedom.free.insert(id);
    }
  }
  return freedom;
}

Solution::Solution(Sketch& sketch, std::string_view stored_plan) : solver(sketch, stored_plan) {
  if (const std::optional<Failure> failure = solver.replay(sketch)) {
    conflict = conflict_in(sketch, solver, *failure);
    return;
  }
  // A rough drawing can hide that two loci only touch, or that a constraint repeats others.
  if (solver.has_inferred()) {
    Sketch again = sketch;
    if (Solver better(again); !better.replay(again)) {
      solver = std::move(better);
      sketch = std::move(again);
    }
  }
}

}  // namespace maquette::sketch
