#include "modeler/design/process/strategies.hpp"

#include "modeler/base/error.hpp"

#include <algorithm>

namespace maquette::process {
namespace {

// A depth-first search of a node's children along their connectors, from the base. It gives their
// sequence, and the first loop that it meets.
struct ChildSearch {
  ChildSearch(const Structure& structure, Id node) {
    for (const Id child : structure.children_of(node)) {
      for (const Id end : structure[child].ends) {
        // In a damaged file, a connector may end at its own holder.
        if (end != node && structure.holds(node, end)) {
          const Id sibling = structure.lifted(end, structure.level_of(child));
          neighbours[child].push_back(sibling);
          neighbours[sibling].push_back(child);
        }
      }
    }
    if (const Id base = base_of(structure, node)) {
      go_from(base);
    }
    std::ranges::for_each(structure.children_of(node), [&](Id child) { go_from(child); });
  }

  void go_from(Id start) {
    for (std::vector<std::pair<Id, Id>> waiting{{start, {}}}; !waiting.empty();) {
      const auto [id, before] = waiting.back();
      waiting.pop_back();
      if (!came_from.emplace(id, before).second) {
        continue;
      }
      sequence.push_back(id);
      for (auto next = neighbours[id].rbegin(); next != neighbours[id].rend(); ++next) {
        if (*next != before && came_from.contains(*next) && loop.empty()) {
          for (Id back = id; loop.empty() || loop.front() != *next; back = came_from.at(back)) {
            loop.insert(loop.begin(), back);
          }
        }
        waiting.emplace_back(*next, id);
      }
    }
  }

  std::map<Id, Ids> neighbours;
  std::map<Id, Id> came_from;
  Ids sequence;
  Ids loop;
};

class Ordering {
 public:
  explicit Ordering(const Structure& structure) : structure_(structure) { add_alone(product); }

  Order order;

 private:
  Stage begin(Ids heads, Strategy strategy) {
    order.turns.push_back({std::move(heads), strategy});
    return static_cast<Stage>(order.turns.size() - 1);
  }

  void add_alone(Id node) { add(node, begin({node}, structure_.strategy_of(node))); }

  void add(Id node, Stage stage) {
    order.turns[stage].members.push_back(node);
    order.stages[node] = stage;
    const Strategy strategy = structure_.strategy_of(node);
    if (strategy == Strategy::sm) {
      std::ranges::for_each(structure_.children_of(node), [&](Id child) { add(child, stage); });
      return;
    }

    const ChildSearch walk(structure_, node);
    if (strategy == Strategy::sq && !walk.loop.empty()) {
      refuse(node, walk.loop);
    }
    Ids children = strategy == Strategy::sq || structure_[node].base ? walk.sequence
                                                                     : structure_.children_of(node);
    auto alone = children.begin();
    if (strategy != Strategy::sq) {
      const auto components = std::stable_partition(children.begin(), children.end(), [&](Id id) {
        return structure_.is(id, Role::connector);
      });
      if (strategy == Strategy::ssm) {
        alone = components;
      }
    }
    if (alone != children.begin()) {
      const Stage together = begin({children.begin(), alone}, strategy);
      std::for_each(children.begin(), alone, [&](Id connector) { add(connector, together); });
    }
    std::for_each(alone, children.end(), [&](Id child) { add_alone(child); });
  }

  [[noreturn]] void refuse(Id node, const Ids& loop) const {
    std::string ring;
    for (const Id id : loop) {
      ring += fmt::format("'{}' > ", structure_.name_of(id));
    }
    throw Error(
        "'{0}' cannot have the strategy SQ{1}, because its children form a loop: {2}'{3}'. Give "
        "'{0}' SM, SSM or SSQ, or make one connector of those that close the loop.",
        structure_.name_of(node),
        structure_[node].strategy == Strategy::inherited ? ", which it inherits" : "", ring,
        structure_.name_of(loop[0]));
  }

  const Structure& structure_;
};

}  // namespace

Order order_of(const Structure& structure) {
  return std::move(Ordering(structure).order);
}

std::string title_of(const Structure& structure, const Turn& turn) {
  std::string title;
  for (const Id head : turn.heads) {
    title += (title.empty() ? "" : " + ") + structure.name_of(head);
  }
  return title;
}

Id base_of(const Structure& structure, Id node) {
  const Ids& children = structure.children_of(node);
  if (structure[node].base || children.empty()) {
    return structure[node].base;
  }
  const auto first =
      std::ranges::find_if(children, [&](Id id) { return structure.is(id, Role::component); });
  return first == children.end() ? children[0] : *first;
}

Ids loop_in(const Structure& structure, Id node) {
  return ChildSearch(structure, node).loop;
}

}  // namespace maquette::process
