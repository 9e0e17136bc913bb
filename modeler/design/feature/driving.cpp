#include "modeler/design/feature/driving.hpp"

#include "modeler/assembly/driven.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/sketch/constraints.hpp"

#include <algorithm>
#include <utility>

namespace maquette::feature {
namespace {

using assembly::Bom;
using assembly::ParameterFollower;
using assembly::ParameterKey;
using assembly::Parameters;
using assembly::Part;

// It gets the words for what holds the expression, and returns the expression's new text.
using Visit = std::function<std::string(const Part& part, const std::string& holder,
                                        const std::string& expression)>;

// Those of the positions in an assembly are in that assembly's terms.
void for_all_expressions(Bom& bom, const ParameterFollower& follower, std::string_view name,
                         const Visit& visit) {
  for (Part& part : bom.parts) {
    for (auto& [own, parameter] : part.parameters) {
      parameter.expression =
          visit(part, fmt::format("the parameter '{}'", own), parameter.expression);
    }
    if (!mentions(part.features, name)) {
      continue;
    }
    History history = history_of(part);
    for (Feature& feature : history.features) {
      for_expressions(feature, [&](const std::string& key, std::string& expression) {
        expression = visit(part, fmt::format("{} of {}", key, feature.name), expression);
      });
    }
    store(part, history);
  }
  for (assembly::Relation& relation : bom.relations) {
    for (auto& [key, expression] : relation.driven) {
      expression =
          visit(bom.part(relation.parent.value_or(relation.child)),
                fmt::format("the position of '{}'", bom.part(relation.child).name), expression);
    }
  }
  follower.for_expressions(
      bom, [&](const Part& part, const std::string& holder, std::string& expression) {
        expression = visit(part, holder, expression);
      });
}

bool is_meant(const ParameterKey& key, PartId part, const Name& name) {
  return name.name == key.name &&
         (name.owner.empty() ? part == key.owner : name.owner == assembly::tag_of(key.owner));
}

void refuse_uses(Bom bom, const ParameterFollower& follower, const ParameterKey& key,
                 std::string_view owner) {
  for_all_expressions(
      bom, follower, key.name,
      [&](const Part& part, const std::string& holder, const std::string& expression) {
        return with_names(expression, [&](const Name& name) {
          if (is_meant(key, part.id, name)) {
            throw Error(
                "The parameter '{}' of '{}' is still used by {} in '{}'. Give that another value "
                "first.",
                key.name, owner, holder, part.name);
          }
          return name;
        });
      });
}

void require_free_parameter_name(const Part& owner, const std::string& name) {
  if (!is_name(name)) {
    throw Error(
        "'{}' cannot be a parameter's name. Begin with a letter, go on with letters, digits and _, "
        "and avoid the names of functions.",
        name);
  }
  if (owner.parameters.contains(name)) {
    throw Error("'{}' has a parameter '{}' already.", owner.name, name);
  }
}

}  // namespace

void add_parameter(Bom& bom, PartId owner, const std::string& name, std::string_view typed,
                   std::optional<Measure> measure) {
  require_free_parameter_name(bom.part(owner), name);
  const Parameters others(bom);
  std::string kept = others.bound(owner, typed, measure);
  others.value_of(owner, kept);
  measure = measure ? measure : others.measure_in(owner, kept);
  bom.part(owner).parameters[name] = {std::move(kept), measure.value_or(Measure::length)};
}

void set_parameter(Bom& bom, const ParameterKey& key, std::string_view typed) {
  assembly::Parameter& parameter = bom.part(key.owner).parameters.at(key.name);
  parameter.expression = Parameters(bom).bound(key.owner, typed, parameter.measure);
}

void rename_parameter(Bom& bom, const ParameterKey& key, const std::string& name,
                      const ParameterFollower& follower) {
  if (name == key.name) {
    return;
  }
  Part& owner = bom.part(key.owner);
  require_free_parameter_name(owner, name);
  owner.parameters[name] = owner.parameters.extract(key.name).mapped();
  for_all_expressions(bom, follower, key.name,
                      [&](const Part& part, const std::string&, const std::string& expression) {
                        return with_names(expression, [&](const Name& old) {
                          return is_meant(key, part.id, old) ? Name{old.owner, name} : old;
                        });
                      });
}

void delete_parameter(Bom& bom, const ParameterKey& key, const ParameterFollower& follower) {
  bom.part(key.owner).parameters.erase(key.name);
  refuse_uses(bom, follower, key, bom.part(key.owner).name);
}

sketch::Bound bind_value(Bom& bom, PartId part, const std::string& typed, Measure measure) {
  const std::size_t mark = typed.find('=');
  const std::string text(trim(typed.substr(0, mark)));
  if (mark != std::string::npos) {
    if (const std::optional<ParameterKey> key = Parameters(bom).seen_from(part, text)) {
      set_parameter(bom, *key, typed.substr(mark + 1));
    } else {
      add_parameter(bom, part, text, typed.substr(mark + 1), measure);
    }
  }
  const Parameters parameters(bom);
  const std::string kept = parameters.bound(part, text, measure);
  return {kept, parameters.value_of(part, kept)};
}

void for_expressions(Feature& feature,
                     const std::function<void(const std::string&, std::string&)>& visit) {
  for (auto& [key, value] : feature.values) {
    visit(key, value.expression);
  }
  for (sketch::Constraint& one :
       feature.sketch ? feature.sketch->constraints : std::span<sketch::Constraint>()) {
    if (!one.expression.empty()) {
      visit(name_of(one.id), one.expression);
    }
  }
}

bool take_values(History& history, PartId part, const Parameters& parameters) {
  bool has_changed = false;
  for (Feature& feature : history.features) {
    for (auto& [key, own] : feature.values) {
      const double value = parameters.value_of(part, own.expression);
      require_in_range(feature, kind_of(feature)[key], value);
      has_changed = std::exchange(own.value, value) != value || has_changed;
    }
    for (sketch::Constraint& one :
         feature.sketch ? feature.sketch->constraints : std::span<sketch::Constraint>()) {
      if (!one.expression.empty()) {
        const double value = parameters.value_of(part, one.expression);
        has_changed = has_changed || value != one.value;
        drive(one, one.expression, value);
      }
    }
  }
  return has_changed;
}

void follow_parameters(Bom& bom, Regeneration& regeneration, std::optional<PartId> but) {
  std::ranges::copy(regeneration.follower.follow_values(bom, regeneration.progress),
                    std::back_inserter(regeneration.warnings));
  const Parameters parameters(bom);
  for (const ParameterKey& key : parameters.all()) {
    parameters.value_of(key);
  }
  for (Part& part : bom.parts) {
    if (part.features.empty() || part.id == but) {
      continue;
    }
    History history = history_of(part);
    try {
      if (!take_values(history, part.id, parameters)) {
        continue;
      }
    } catch (const Error& error) {
      throw Error("'{}' cannot follow, and stays as it was. {}", part.name, error.what());
    }
    const History built = regenerate(part, history, regeneration);
    if (history.fault() == nullptr && built.fault() != nullptr &&
        built.fault()->state == State::failed) {
      refuse(bom, part, built, sketch::until_cancelled(regeneration.progress));
    }
  }
  follow_positions(bom, parameters);
  regeneration.follower.place_uses(bom);
}

void require_in_step(const Bom& before, const Bom& after, const ParameterFollower& follower) {
  const Parameters earlier(before);
  const Parameters later(after);
  const std::vector<ParameterKey> keys = later.all();
  const std::set<ParameterKey> kept(keys.begin(), keys.end());
  bool differs = false;
  for (const ParameterKey& key : earlier.all()) {
    if (!kept.contains(key)) {
      refuse_uses(after, follower, key, earlier.owner_of(key).name);
    } else {
      differs = differs || earlier[key] != later[key];
    }
  }

  for (const ParameterKey& key : differs ? keys : std::vector<ParameterKey>()) {
    later.value_of(key);
  }
  std::set<std::string_view> known;
  for (const Part& part : before.parts) {
    known.insert(part.features);
  }
  for (const Part& part : after.parts) {
    if (part.features.empty() || (!differs && known.contains(part.features))) {
      continue;
    }
    if (History history = history_of(part); take_values(history, part.id, later)) {
      throw Error("The features of '{}' would no longer agree with its parameters.", part.name);
    }
  }
  require_driven_positions(after, later);
  follower.require_in_step(after);
}

}  // namespace maquette::feature
