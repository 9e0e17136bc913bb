#include "modeler/assembly/parameters.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace maquette::assembly {
namespace {

constexpr std::size_t longest_chain = 500;

}  // namespace

std::string tag_of(PartId part) {
  return fmt::format("#{}", static_cast<std::int64_t>(part));
}

Parameters::Parameters(const Bom& bom) : bom_(bom) {
  for (const Part& part : bom.parts) {
    if (!part.parameters.empty()) {
      parts_[part.id] = &part;
    }
    for (const auto& [name, parameter] : part.parameters) {
      owners_.emplace(name, part.id);
    }
  }
}

std::vector<ParameterKey> Parameters::all() const {
  std::vector<ParameterKey> keys;
  keys.reserve(owners_.size());
  for (const auto& [name, owner] : owners_) {
    keys.push_back({owner, name});
  }
  std::ranges::sort(keys, {},
                    [&](const ParameterKey& key) { return std::tie(owner_of(key).name, key); });
  return keys;
}

std::optional<PartId> Parameters::nearest_above(PartId part, const std::string& name) const {
  for (std::set<PartId> level{part}; !level.empty();) {
    std::set<PartId> above;
    std::set<PartId> having;
    for (const Relation& relation : bom_.relations) {
      if (relation.parent && level.contains(relation.child)) {
        above.insert(*relation.parent);
        if (parts_.contains(*relation.parent) &&
            parts_.at(*relation.parent)->parameters.contains(name)) {
          having.insert(*relation.parent);
        }
      }
    }
    if (!having.empty()) {
      return having.size() == 1 ? std::optional(*having.begin()) : std::nullopt;
    }
    level = std::move(above);
  }
  return std::nullopt;
}

ParameterKey Parameters::resolve(std::optional<PartId> part, const Name& name) const {
  std::vector<PartId> found;
  for (auto [at, end] = owners_.equal_range(name.name); at != end; ++at) {
    if (name.owner.empty() || name.owner == parts_.at(at->second)->name ||
        name.owner == tag_of(at->second)) {
      found.push_back(at->second);
    }
  }
  if (part && std::ranges::count(found, *part) > 0) {
    return {*part, name.name};
  }
  if (found.empty()) {
    std::vector<std::string_view> names;
    for (const auto& [known, owner] : owners_) {
      names.push_back(known);
    }
    throw Error("There is no parameter '{}'.{}",
                name.owner.starts_with('#') ? name.name : text_of(name),
                name.owner.empty() && name.name.size() > 2 ? did_you_mean(name.name, names) : "");
  }
  const std::optional<PartId> owner = found.size() == 1            ? found[0]
                                      : part && name.owner.empty() ? nearest_above(*part, name.name)
                                                                   : std::nullopt;
  if (!owner) {
    std::vector<std::string> names(found.size());
    std::ranges::transform(found, names.begin(),
                           [&](PartId one) { return name_of({one, name.name}); });
    throw Error("'{}' may be {}. Say which.", text_of(name), fmt::join(names, " or "));
  }
  return {*owner, name.name};
}

ParameterKey Parameters::find(std::string_view text) const {
  text = trim(text);
  const std::size_t point = text.rfind('.');
  std::string_view owner = point == std::string_view::npos ? "" : text.substr(0, point);
  if (owner.size() > 1 && owner.starts_with('"') && owner.ends_with('"')) {
    owner = owner.substr(1, owner.size() - 2);
  }
  return resolve(std::nullopt, {std::string(owner), std::string(text.substr(point + 1))});
}

std::optional<ParameterKey> Parameters::seen_from(PartId part, const std::string& text) const {
  if (mentions(text, ".")) {
    return find(text);
  }
  const bool is_own = parts_.contains(part) && parts_.at(part)->parameters.contains(text);
  const std::optional<PartId> owner = is_own ? part : nearest_above(part, text);
  return owner ? std::optional(ParameterKey{*owner, text}) : std::nullopt;
}

std::string Parameters::name_of(const ParameterKey& key) const {
  const auto [first, end] = owners_.equal_range(key.name);
  const auto namesakes = std::count_if(first, end, [&](const auto& entry) {
    return parts_.at(entry.second)->name == owner_of(key).name;
  });
  return text_of({std::next(first) == end ? ""
                  : namesakes == 1        ? owner_of(key).name
                                          : tag_of(key.owner),
                  key.name});
}

std::optional<Measure> Parameters::measure_in(PartId part, std::string_view kept) const {
  return measure_of(kept, [&](const Name& name) { return (*this)[resolve(part, name)].measure; });
}

std::string Parameters::bound(PartId part, std::string_view typed,
                              std::optional<Measure> measure) const {
  if (trim(typed).empty()) {
    throw Error("A value must follow `=`.");
  }
  std::string kept = with_names(typed, [&](const Name& name) {
    const ParameterKey key = resolve(part, name);
    return Name{key.owner == part ? "" : tag_of(key.owner), key.name};
  });
  if (const std::optional<Measure> own = measure_in(part, kept); own && measure && own != measure) {
    throw Error("'{}' is {}, where {} is needed.", trim(typed),
                own == Measure::angle ? "an angle" : "a length",
                measure == Measure::angle    ? "an angle"
                : measure == Measure::length ? "a length"
                                             : "a plain number");
  }
  return kept;
}

std::string Parameters::shown(PartId part, std::string_view kept) const try {
  return with_names(kept, [&](const Name& name) {
    const ParameterKey key = resolve(part, name);
    return Name{key.owner == part || owners_.count(key.name) == 1 ? "" : owner_of(key).name,
                key.name};
  });
} catch (const Error&) {
  return std::string(kept);
}

double Parameters::value_of(const ParameterKey& key) const {
  if (const auto known = values_.find(key); known != values_.end()) {
    return known->second;
  }
  if (const auto again = std::ranges::find(open_, key);
      again != open_.end() || open_.size() == longest_chain) {
    std::string cycle;
    for (const ParameterKey& member : std::span(again, open_.end())) {
      cycle += name_of(member) + " > ";
    }
    open_.clear();
    throw cycle.empty()
        ? Error("'{}' ends a chain of more than {} parameters.", key.name, longest_chain)
        : Error("'{0}' would depend on itself, in the cycle {1}{0}.", name_of(key), cycle);
  }
  open_.push_back(key);
  const double value = value_of(key.owner, (*this)[key].expression);
  open_.pop_back();
  return values_[key] = value;
}

// A bare name in a kept expression is the part's own or nobody's.
double Parameters::value_of(PartId part, std::string_view kept) const {
  return evaluate(kept, [&](const Name& name) {
    return value_of(
        resolve(std::nullopt, {name.owner.empty() ? tag_of(part) : name.owner, name.name}));
  });
}

}  // namespace maquette::assembly
