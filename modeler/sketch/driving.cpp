#include "modeler/sketch/driving.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/sketch/constraints.hpp"
#include "modeler/sketch/text_form.hpp"

#include <algorithm>
#include <utility>

namespace maquette::sketch {
namespace {

using assembly::Bom;
using assembly::ParameterKey;
using assembly::Parameters;
using assembly::Part;

// It gets the words for what holds the expression, and returns the expression's new text.
using Visit = std::function<std::string(const std::string& holder, const std::string& expression)>;

void for_expressions(Part& part, const Visit& visit) {
  for (auto& [name, parameter] : part.parameters) {
    parameter.expression = visit(fmt::format("the parameter '{}'", name), parameter.expression);
  }
  if (part.sketch.empty()) {
    return;
  }
  Sketch sketch = from_text(part.sketch);
  for (Constraint& constraint : sketch.constraints) {
    if (!constraint.expression.empty()) {
      constraint.expression = visit(name_of(constraint.id), constraint.expression);
    }
  }
  if (!sketch.depth_expression.empty()) {
    sketch.depth_expression = visit("the extrusion", sketch.depth_expression);
  }
  part.sketch = to_text(sketch);
}

bool is_meant(const ParameterKey& key, PartId part, const Name& name) {
  return name.name == key.name &&
         (name.owner.empty() ? part == key.owner : name.owner == assembly::tag_of(key.owner));
}

void refuse_uses(const Bom& bom, const ParameterKey& key, std::string_view owner) {
  for (const Part& part : bom.parts) {
    if (part.parameters.empty() && !mentions(part.sketch, key.name)) {
      continue;
    }
    Part copy = part;
    for_expressions(copy, [&](const std::string& holder, const std::string& expression) {
      return with_names(expression, [&](const Name& name) {
        if (is_meant(key, part.id, name)) {
          throw Error(
              "The parameter '{}' of '{}' is still used by {} of '{}'. Give that another value "
              "first.",
              key.name, owner, holder, part.name);
        }
        return name;
      });
    });
  }
}

void require_free_name(const Part& owner, const std::string& name) {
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
                   std::optional<Measure> measure, Measure otherwise) {
  require_free_name(bom.part(owner), name);
  const Parameters others(bom);
  std::string kept = others.bound(owner, typed, measure);
  others.value_of(owner, kept);
  measure = measure ? measure : others.measure_in(owner, kept);
  bom.part(owner).parameters[name] = {std::move(kept), measure.value_or(otherwise)};
}

void set_parameter(Bom& bom, const ParameterKey& key, std::string_view typed) {
  assembly::Parameter& parameter = bom.part(key.owner).parameters.at(key.name);
  parameter.expression = Parameters(bom).bound(key.owner, typed, parameter.measure);
}

void rename_parameter(Bom& bom, const ParameterKey& key, const std::string& name) {
  if (name == key.name) {
    return;
  }
  Part& owner = bom.part(key.owner);
  require_free_name(owner, name);
  owner.parameters[name] = owner.parameters.extract(key.name).mapped();
  for (Part& part : bom.parts) {
    for_expressions(part, [&](const std::string&, const std::string& expression) {
      return with_names(expression, [&](const Name& old) {
        return is_meant(key, part.id, old) ? Name{old.owner, name} : old;
      });
    });
  }
}

void delete_parameter(Bom& bom, const ParameterKey& key) {
  bom.part(key.owner).parameters.erase(key.name);
  refuse_uses(bom, key, bom.part(key.owner).name);
}

bool take_values(Sketch& sketch, PartId part, const Parameters& parameters) {
  bool has_changed = false;
  for (Constraint& constraint : sketch.constraints) {
    if (!constraint.expression.empty()) {
      const double value = parameters.value_of(part, constraint.expression);
      has_changed = has_changed || value != constraint.value;
      drive(constraint, constraint.expression, value);
    }
  }
  if (!sketch.depth_expression.empty()) {
    const double depth = parameters.value_of(part, sketch.depth_expression);
    has_changed = has_changed || depth != sketch.depth;
    drive_depth(sketch, sketch.depth_expression, depth);
  }
  return has_changed;
}

void require_in_step(const Bom& before, const Bom& after) {
  const Parameters earlier(before);
  const Parameters later(after);
  const std::vector<ParameterKey> keys = later.all();
  const std::set<ParameterKey> kept(keys.begin(), keys.end());
  bool differs = false;
  for (const ParameterKey& key : earlier.all()) {
    if (!kept.contains(key)) {
      refuse_uses(after, key, earlier.owner_of(key).name);
    } else {
      differs = differs || earlier[key] != later[key];
    }
  }

  for (const ParameterKey& key : differs ? keys : std::vector<ParameterKey>()) {
    later.value_of(key);
  }
  std::set<std::string_view> known;
  for (const Part& part : before.parts) {
    known.insert(part.sketch);
  }
  for (const Part& part : after.parts) {
    if (part.sketch.empty() || (!differs && known.contains(part.sketch))) {
      continue;
    }
    if (Sketch sketch = from_text(part.sketch); take_values(sketch, part.id, later)) {
      throw Error("The sketch of '{}' would no longer agree with its parameters.", part.name);
    }
  }
}

}  // namespace maquette::sketch
