#include "modeler/design/feature/own_parameters.hpp"

#include "modeler/base/text.hpp"
#include "modeler/design/feature/kinds.hpp"

namespace maquette::feature {
namespace {

std::string stem_of(const Feature& feature) {
  return (is_name(feature.name) ? feature.name : fmt::format("f{}", feature.number)) + '_';
}

// The name of the feature's own parameter for `key`, or an empty string.
std::string parameter_of(const assembly::Bom& bom, PartId part, const Feature& feature,
                         std::string_view key) {
  const auto value = feature.values.find(key);
  const std::string name = kind_of(feature).has_own_parameters && value != feature.values.end()
                               ? assembly::Parameters(bom).shown(part, value->second.expression)
                               : "";
  return is_name(name) && name.starts_with(stem_of(feature)) ? name : "";
}

}  // namespace

bool keep_in_parameters(assembly::Bom& bom, PartId part, Feature& feature, const Feature& before) {
  bool has_any = false;
  for (const Option& option : kind_of(feature).options) {
    const auto given = feature.values.find(option.key);
    const std::string typed(given != feature.values.end() ? given->second.expression
                                                          : option.usual);
    if (!option.is_value() || !option.applies_to(feature) || has_names(typed)) {
      continue;
    }
    std::string name = parameter_of(bom, part, before, option.key);
    if (name.empty()) {
      name = stem_of(feature) + std::string(option.key);
      while (bom.part(part).parameters.contains(name)) {
        name += '_';
      }
      add_parameter(bom, part, name, typed, option.measure());
    } else {
      set_parameter(bom, {part, name}, typed);
    }
    auto [expression, value] = bind_value(bom, part, name, option.measure());
    feature.values[std::string(option.key)] = {std::move(expression), value};
    has_any = true;
  }
  return has_any;
}

void drop_idle_parameters(assembly::Bom& bom, PartId part, const History& before,
                          const assembly::ParameterFollower& follower) {
  const History now = history_of(bom.part(part));
  for (const Feature& feature : before.features) {
    const Feature* still = now.find(feature.number);
    for (const auto& [key, value] : feature.values) {
      const std::string name = parameter_of(bom, part, feature, key);
      if (name.empty() || (still != nullptr && parameter_of(bom, part, *still, key) == name)) {
        continue;
      }
      try {
        assembly::Bom fewer = bom;
        delete_parameter(fewer, {part, name}, follower);
        bom.part(part).parameters.erase(name);
      } catch (const Error&) {
        continue;  // Something else uses the parameter by now.
      }
    }
  }
}

}  // namespace maquette::feature
