#include "modeler/design/feature/merging.hpp"

#include <ranges>

namespace maquette::feature {
namespace {

// Each function merges into its last argument, which begins as theirs, and returns false at a
// clash. `intent_of` leaves out what regeneration works out again.
template <typename T>
bool merge_by(const T& base, const T& mine, T& result, const auto& intent_of) {
  if (intent_of(mine) == intent_of(base) || intent_of(mine) == intent_of(result)) {
    return true;
  }
  const bool is_free = intent_of(result) == intent_of(base);
  result = mine;
  return is_free;
}

template <typename Map>
bool merge_by_keys(const Map& base, const Map& mine, Map& result, const auto& intent_of) {
  std::set<typename Map::key_type> keys;
  for (const Map* side : {&base, &mine}) {
    std::ranges::copy(std::views::keys(*side), std::inserter(keys, keys.end()));
  }
  return std::ranges::all_of(keys, [&](const auto& key) {
    const auto in = [&](const Map& side) {
      return side.contains(key) ? std::optional(side.at(key)) : std::nullopt;
    };
    auto value = in(result);
    const bool agrees = merge_by(in(base), in(mine), value, [&](const auto& one) {
      return one ? std::optional(intent_of(*one)) : std::nullopt;
    });
    result.erase(key);
    if (value) {
      result.emplace(key, *value);
    }
    return agrees;
  });
}

Reference intent_in(Reference reference) {
  using enum Reference::Kind;
  if (reference.kind == face || reference.kind == edge) {
    return {reference.kind, reference.word, reference.number, reference.faces};
  }
  if (reference.neighbour) {
    reference.neighbour = {reference.neighbour->path, reference.neighbour->own_path};
  }
  return reference;
}

std::vector<Reference> intents_in(std::vector<Reference> references) {
  std::ranges::transform(references, references.begin(), intent_in);
  return references;
}

// A sketch without its dimensions' figures, and without the places that those decide.
sketch::Sketch outline_of(sketch::Sketch sketch) {
  sketch.part_from_sketch = {};
  for (auto& [id, entity] : sketch.entities) {
    entity.at = Vec2::Zero();
    entity.radius = 0;
  }
  for (sketch::Constraint& one : sketch.constraints) {
    one = {one.id, one.kind, one.of, one.side, one.sense};
  }
  return sketch;
}

bool merge_sketches(const sketch::Sketch& base, const sketch::Sketch& mine,
                    sketch::Sketch& result) {
  const auto in_its_plane = [](sketch::Sketch sketch) {
    sketch.part_from_sketch = {};
    return sketch;
  };
  const sketch::Sketch theirs = result;
  if (merge_by(base, mine, result, in_its_plane)) {
    return true;
  }

  // Both have changed it. That merges only if each has changed nothing but dimensions.
  result = theirs;
  if (outline_of(mine) != outline_of(base) || outline_of(theirs) != outline_of(base) ||
      mine.constraints == base.constraints || theirs.constraints == base.constraints) {
    return false;
  }
  for (std::size_t at = 0; at < base.constraints.size(); ++at) {
    if (!merge_by(base.constraints[at].expression, mine.constraints[at].expression,
                  result.constraints[at].expression, std::identity())) {
      return false;
    }
  }
  return true;
}

bool merge_feature(const Feature& base, const Feature& mine, Feature& result) {
  const auto plain = [&](auto Feature::* field) {
    return merge_by(base.*field, mine.*field, result.*field, std::identity());
  };
  return plain(&Feature::name) && plain(&Feature::kind) && plain(&Feature::is_suppressed) &&
         plain(&Feature::family) &&
         merge_by_keys(base.values, mine.values, result.values,
                       [](const Value& one) { return one.expression; }) &&
         merge_by_keys(base.choices, mine.choices, result.choices, std::identity()) &&
         merge_by_keys(base.references, mine.references, result.references, intents_in) &&
         merge_by_keys(base.projections, mine.projections, result.projections, intent_in) &&
         (base.sketch && mine.sketch && result.sketch
              ? merge_sketches(*base.sketch, *mine.sketch, *result.sketch)
              : plain(&Feature::sketch));
}

std::vector<Number> order_of(const History& history) {
  std::vector<Number> numbers(history.features.size());
  std::ranges::transform(history.features, numbers.begin(), &Feature::number);
  return numbers;
}

// Whether a side has left a feature as it was, so that the other side may delete it.
bool is_untouched(const Feature& base, const Feature& side) {
  Feature probe = base;
  return merge_feature(base, side, probe) && probe == base;
}

}  // namespace

std::optional<History> merged(const History& base, const History& mine, const History& theirs) {
  const auto rearranges = [&](const History& side) {
    return order_of(side) != order_of(base) || side.last_number != base.last_number;
  };
  History result = theirs;
  if ((rearranges(mine) && rearranges(theirs)) ||
      !merge_by(base.built, mine.built, result.built, std::identity())) {
    return std::nullopt;
  }
  const History& leading = rearranges(mine) ? mine : theirs;
  const History& other = rearranges(mine) ? theirs : mine;
  result.features = leading.features;
  result.last_number = leading.last_number;
  for (const Feature& was : base.features) {
    if (leading.find(was.number) == nullptr
            ? !is_untouched(was, other[was.number])
            : !merge_feature(was, other[was.number], result[was.number])) {
      return std::nullopt;
    }
  }
  return result;
}

}  // namespace maquette::feature
