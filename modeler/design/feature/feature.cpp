#include "modeler/design/feature/feature.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/text_form.hpp"

#include <charconv>
#include <utility>

namespace maquette::feature {

Number maker_of(std::string_view face_name) {
  Number number = 0;
  std::from_chars(face_name.begin(), face_name.end(), number);
  return number;
}

double Feature::value(std::string_view key) const {
  const auto found = values.find(key);
  return found != values.end() ? found->second.value
                               : try_number(kind_of(*this)[key].usual).value_or(0);
}

std::string Feature::choice(std::string_view key) const {
  const auto found = choices.find(key);
  const Option* option = kind_of(*this).find(key);
  return found != choices.end() ? found->second
         : option != nullptr    ? std::string(option->usual)
                                : "";
}

std::span<const Reference> Feature::references_for(std::string_view key) const {
  const auto found = references.find(key);
  return found == references.end() ? std::span<const Reference>() : found->second;
}

std::set<Number> Feature::parents() const {
  std::set<Number> found;
  const auto add = [&](const Reference& reference) {
    found.insert(reference.number);
    for (const Names& names : reference.faces) {
      std::ranges::transform(names, std::inserter(found, found.end()), maker_of);
    }
  };
  for (const auto& [key, list] : references) {
    std::ranges::for_each(list, add);
  }
  for (const auto& [id, reference] : projections) {
    add(reference);
  }
  found.erase(0);
  return found;
}

const Feature* History::find(Number number) const {
  const auto found = std::ranges::find(features, number, &Feature::number);
  return found == features.end() ? nullptr : &*found;
}

const Feature* History::find(std::string_view name) const {
  const auto found = std::ranges::find(features, name, &Feature::name);
  return found == features.end() ? nullptr : &*found;
}

const Feature& History::operator[](Number number) const {
  const Feature* found = find(number);
  if (found == nullptr) {
    throw Error("That feature is no longer there.");
  }
  return *found;
}

Feature& History::operator[](Number number) {
  return features[place_of(number)];
}

Feature& History::named(std::string_view name) {
  const Feature* found = find(name);
  if (found == nullptr) {
    throw Error("The part has no feature '{}'. `features` lists them.", name);
  }
  return (*this)[found->number];
}

std::set<Number> History::descendants_of(Number number) const {
  std::set<Number> family{number};
  for (const Feature& feature : features) {
    if (std::ranges::any_of(feature.parents(), [&](Number one) { return family.contains(one); })) {
      family.insert(feature.number);
    }
  }
  family.erase(number);
  return family;
}

const Feature* History::fault() const {
  const auto found = std::ranges::find_if(features, &Feature::is_at_fault);
  return found == features.end() ? nullptr : &*found;
}

std::string History::shown(const std::string& face_name) const {
  const Feature* maker = find(maker_of(face_name));
  return (maker != nullptr ? maker->name : "(deleted)") +
         face_name.substr(std::min(face_name.find('.'), face_name.size()));
}

std::string History::shown(const Reference& reference) const {
  const auto face = [&](const Names& names) { return names.empty() ? "?" : shown(names[0]); };
  switch (reference.kind) {
    case Reference::Kind::feature:
      return shown(std::to_string(reference.number));
    case Reference::Kind::face:
      return face(reference.faces[0]);
    case Reference::Kind::edge:
      return face(reference.faces[0]) + '+' + face(reference.faces[1]) +
             (reference.is_piece || reference.has_twin ? " (one of several)" : "");
    case Reference::Kind::pick:
    case Reference::Kind::point:
      return format_point(reference.point);
    case Reference::Kind::neighbour:
      return reference.neighbour->path;
    default:
      return reference.word;
  }
}

History history_of(const assembly::Part& part) {
  History history = history_from(part.features);
  std::vector<std::string> plans;
  try {
    plans = part.plans.empty() ? plans : from_bytes<std::vector<std::string>>(part.plans);
  } catch (const Error&) {
    plans.clear();  // They are inferred again.
  }
  for (std::size_t at = 0; at < std::min(plans.size(), history.features.size()); ++at) {
    history.features[at].plan = std::move(plans[at]);
  }
  return history;
}

void store(assembly::Part& part, const History& history) {
  std::vector<std::string> plans(history.features.size());
  std::ranges::transform(history.features, plans.begin(), &Feature::plan);
  part.features = history.features.empty() ? "" : to_text(history);
  part.plans = history.features.empty() ? "" : to_bytes(plans);
}

}  // namespace maquette::feature
