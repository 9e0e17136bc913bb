#include "app/project/carry_over.hpp"

#include "app/project/motion_setup.hpp"
#include "app/project/review.hpp"
#include "app/project/viewpoint.hpp"

#include <utility>

namespace maquette::project {
namespace {

using assembly::Occurrence;
using assembly::Tree;

class Carrier {
 public:
  Carrier(const Tree& before, const Tree& after, const assembly::SameShapes& same_shapes)
      : before_(before), after_(after), same_shapes_(same_shapes), succession_(before, after) {}

  void carry_decisions(std::map<db::PairKey, db::Decision>& decisions) {
    std::map<PartId, std::vector<std::string>> holders;
    for (const auto& [key, decision] : std::exchange(decisions, {})) {
      const auto [entry, is_new] = holders.try_emplace(key.assembly);
      if (is_new) {
        entry->second = distinct_uses_of(key.assembly);
      }
      for (const std::string& holder : entry->second) {
        const std::optional<Occurrence> a = follow_part(holder + key.a);
        const std::optional<Occurrence> b = follow_part(holder + key.b);
        if (a && b) {
          decisions.insert(carried(key, decision, *a, *b));
        }
      }
    }
  }

  void carry_selector(std::string& selector) {
    const std::optional<Occurrence> earlier =
        selector.starts_with('/') ? before_.try_find(selector) : std::nullopt;
    if (const std::optional<Occurrence> later =
            earlier ? succession_.follow(*earlier) : std::nullopt) {
      selector = after_.path_of(*later);
    }
  }

  void carry_view(std::string& content) try {
    const Viewpoint viewpoint = decode_viewpoint(content, before_);
    const std::string later = encode(project::carried(viewpoint, succession_), after_);
    content = later == encode(viewpoint, before_) ? content : later;
  } catch (const Error&) {
    return;  // A damaged view stays as it is, and says so when it is shown.
  }

  void carry_mark(db::Mark& mark) {
    for (const auto& [end, model] :
         {std::pair(&mark.ends[0], &mark.state.a), {&mark.ends[1], &mark.state.b}}) {
      if (const std::optional<Occurrence> part = follow_part(end->path)) {
        carry_model(*model, *part);
      }
      carry_selector(end->path);
    }
    if (!mark.view.empty()) {
      carry_view(mark.view);
    }
  }

 private:
  // A model that a revision has only written anew counts as the same.
  void carry_model(ModelId& model, Occurrence part) const {
    if (const ModelId now = *after_.part_at(part).model; same_shapes_.contains({model, now})) {
      model = now;
    }
  }

  // The path of one use of the assembly for each part that its uses have become.
  std::vector<std::string> distinct_uses_of(PartId id) {
    std::set<std::uint32_t> become;
    std::vector<std::string> paths;
    for (const Occurrence use :
         occurrences_where(before_, [&](const assembly::Part& part) { return part.id == id; })) {
      const std::optional<Occurrence> later = succession_.follow(use);
      if (later && become.insert(after_.use_of(*later).part).second) {
        paths.push_back(before_.path_of(use));
      }
    }
    return paths;
  }

  std::optional<Occurrence> follow_part(const std::string& path) {
    const std::optional<Occurrence> earlier = before_.try_find(path);
    const std::optional<Occurrence> later = earlier ? succession_.follow(*earlier) : std::nullopt;
    return later && after_.part_at(*later).model ? later : std::nullopt;
  }

  std::pair<db::PairKey, db::Decision> carried(const db::PairKey& key, db::Decision decision,
                                               Occurrence a, Occurrence b) const {
    db::PairState& state = decision.state;
    carry_model(state.a, a);
    carry_model(state.b, b);

    db::PairKey later = pair_of(after_, {.a = a,
                                         .b = b,
                                         .body_a = key.body_a,
                                         .body_b = key.body_b,
                                         .verdict = {.kind = interference::kind_named(key.kind)}})
                            .first;
    later.kind = key.kind;
    if (after_.path_of(b) < after_.path_of(a)) {
      state = {state.b, state.a, state.a_from_b.inverse()};
    }
    return {later, decision};
  }

  const Tree& before_;
  const Tree& after_;
  const assembly::SameShapes& same_shapes_;
  assembly::OccurrenceMap succession_;
};

}  // namespace

void carry_over(db::Records& records, const Tree& before, const Tree& after,
                const assembly::SameShapes& same_shapes) {
  if (records.decisions.empty() && records.rules.empty() && records.views.empty() &&
      records.raised.empty() && records.marks.empty() && records.motion.empty()) {
    return;
  }

  Carrier carrier(before, after, same_shapes);
  carrier.carry_decisions(records.decisions);
  for (auto& [number, rule] : records.rules) {
    carrier.carry_selector(rule.a);
    carrier.carry_selector(rule.b);
  }
  for (auto& [id, problem] : records.raised) {
    carrier.carry_selector(problem.path);
  }
  for (auto& [id, mark] : records.marks) {
    carrier.carry_mark(mark);
  }
  carry_paths(records.motion, [&](std::string& path) { carrier.carry_selector(path); });
  for (auto& [name, content] : records.views) {
    carrier.carry_view(content);
  }
}

}  // namespace maquette::project
