#include "modeler/design/feature/options.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/sketch/constraints.hpp"

namespace maquette::feature {
namespace {

using Is = Reference::Kind;

constexpr std::string_view base_words = "xy xz yz x y z";

const Feature& earlier(const History& history, const Feature& user, std::string_view name) {
  const Feature* found = history.find(name);
  if (found == nullptr) {
    throw Error("The part has no feature '{}'. `features` lists them.", name);
  }
  if (history.place_of(found->number) >= history.place_of(user.number)) {
    throw Error("{} cannot be built on {}, which does not come before it.", user.name, name);
  }
  return *found;
}

std::string face_named(const History& history, const Feature& user, std::string_view word) {
  const std::size_t point = word.find('.');
  if (point == std::string_view::npos ||
      word.find_first_of(" \t\r\n,", point) != std::string_view::npos) {
    throw Error("'{}' names no face. Write one as block.end or block.L2.", word);
  }
  return fmt::format("{}{}", earlier(history, user, word.substr(0, point)).number,
                     word.substr(point));
}

void require_fit(const Option& option, const Reference& reference, const std::string& word) {
  using enum Option::Type;
  const bool fits =
      option.type == features ? reference.kind == Is::feature
      : option.type == edges  ? reference.kind >= Is::face && reference.kind <= Is::fixed
      : option.type == faces
          ? reference.kind == Is::face || (reference.kind == Is::pick && reference.word != "edge")
          : true;
  if (!fits) {
    throw Error("`{}` takes {}, and not '{}'.", option.key,
                option.type == features ? "features' names"
                : option.type == faces  ? "faces"
                                        : "edges or faces",
                word);
  }
}

void set_choice(Feature& feature, const Option& option, const std::string& typed) {
  std::string word = typed;
  if (option.type == Option::Type::choice) {
    const std::vector<std::string_view> words = split(option.words, ' ');
    const auto found = std::ranges::find(words, to_lower(typed), to_lower);
    if (found == words.end()) {
      throw Error("`{}` is one of {}, and not '{}'.", option.key, option.words, typed);
    }
    word = *found;
  } else if (option.type == Option::Type::colour && typed != option.usual) {
    word = format_colour(parse_colour(typed));
  } else if (typed != option.usual && !sketch::id_named(typed)) {
    throw Error("`{}` takes x, y or a line of the sketch, and not '{}'.", option.key, typed);
  }
  feature.choices[std::string(option.key)] = word;
}

// `D3=25`, or `L5=block.L2` for what a projected entity follows.
bool set_in_sketch(const History& history, Feature& feature, const std::string& key,
                   const std::string& typed, const Binder& bind) {
  const sketch::Id id = sketch::id_named(key).value_or(sketch::Id());
  if (!feature.sketch || id.number == 0) {
    return false;
  }
  if (feature.projections.contains(id)) {
    feature.projections[id] = reference_from(history, feature, typed);
    return true;
  }
  sketch::Constraint& dimension = feature.sketch->constraint(id);
  if (!is_dimension(dimension.kind)) {
    throw Error("{} is no dimension.", key);
  }
  auto [expression, value] =
      bind(typed, dimension.kind == sketch::Kind::angle ? Measure::angle : Measure::length);
  drive(dimension, std::move(expression), value);
  return true;
}

void make_choices_for(Feature& feature, std::set<std::string>& given) {
  for (const std::string& key : std::set(given)) {
    const Option& option = kind_of(feature)[key];
    std::string_view rest = option.when;
    const std::string other(take_word(rest));
    if (option.applies_to(feature)) {
      continue;
    }
    if (!given.insert(other).second) {
      throw Error("`{}` does not go with `{}={}`.", key, other, feature.choice(other));
    }
    feature.choices[other] = take_word(rest);
  }
}

void keep_what_applies(Feature& feature) {
  const Kind& kind = kind_of(feature);
  const auto is_idle = [&](const auto& entry) {
    return kind.find(entry.first) == nullptr || !kind[entry.first].applies_to(feature);
  };
  std::erase_if(feature.choices, [&](const auto& entry) {
    const Option* option = kind.find(entry.first);
    return option == nullptr || option->is_value() || option->is_reference() ||
           (option->type == Option::Type::choice && !is_among(option->words, entry.second));
  });
  std::erase_if(feature.values, is_idle);
  std::erase_if(feature.references, is_idle);
  std::erase_if(feature.gauges, is_idle);
  for (const Option& option : kind.options) {
    if (option.usual.empty() && option.applies_to(feature) &&
        !feature.values.contains(option.key) && feature.references_for(option.key).empty()) {
      throw Error("{} needs `{}=`.", feature.name, option.key);
    }
  }
}

}  // namespace

Settings settings_in(std::span<const std::string> words) {
  Settings settings;
  for (const std::string& word : words) {
    const std::size_t mark = word.find('=');
    if (mark == std::string::npos || mark == 0 || trim(word.substr(mark + 1)).empty()) {
      throw Error(
          "'{}' is not of the form KEY=VALUE. Put `then` between two actions, and quotes around a "
          "value that has blanks.",
          word);
    }
    settings.emplace_back(trim(word.substr(0, mark)), on_one_line(trim(word.substr(mark + 1))));
  }
  return settings;
}

std::vector<std::string> take(Settings& settings, std::string_view key) {
  std::vector<std::string> taken;
  std::erase_if(settings, [&](const auto& setting) {
    if (setting.first == key) {
      taken.push_back(setting.second);
    }
    return setting.first == key;
  });
  return taken;
}

Reference reference_from(const History& history, const Feature& user, const std::string& word) {
  if (is_among(base_words, to_lower(word))) {
    return {.word = to_lower(word)};
  }
  if (mentions(word, ",")) {
    const std::size_t mark = word.starts_with("face@") || word.starts_with("edge@") ? 5 : 0;
    return {.kind = Is::pick,
            .word = word.substr(0, mark == 0 ? 0 : 4),
            .point = parse_point(word.substr(mark))};
  }
  const std::vector<std::string_view> faces = split(word, '+');
  if (faces.size() == 2) {
    return {.kind = Is::edge,
            .faces = {Names{face_named(history, user, faces[0])},
                      Names{face_named(history, user, faces[1])}}};
  }
  if (mentions(word, ".")) {
    return {.kind = Is::face, .faces = {Names{face_named(history, user, word)}}};
  }
  return {.kind = Is::feature, .number = earlier(history, user, word).number};
}

void set_options(const History& history, Feature& feature, const Settings& settings,
                 const Binder& bind, const Seat& seat) {
  std::set<std::string> given;
  for (const auto& [key, typed] : settings) {
    if (set_in_sketch(history, feature, key, typed, bind)) {
      continue;
    }
    const Option& option = kind_of(feature)[key];
    const bool is_first = given.insert(key).second;
    if (!is_first && !option.takes_many()) {
      throw Error("`{}` is given more than once.", key);
    }
    if (option.is_value()) {
      auto [expression, value] = bind(typed, option.measure());
      require_in_range(feature, option, value);
      feature.values[key] = {std::move(expression), value};
    } else if (option.type == Option::Type::features && mentions(typed, ",")) {
      std::vector<Reference>& list = feature.references[key];
      list.resize(is_first ? 0 : list.size());
      for (const std::string_view name : split(typed, ',')) {
        list.push_back(
            {.kind = Is::feature, .number = earlier(history, feature, trim(name)).number});
      }
    } else if (option.type == Option::Type::faces && typed == option.usual) {
      feature.references.erase(key);
    } else if (option.is_reference()) {
      // `#2` stands for the second existing reference, so that one can change and the rest stay.
      const double place = typed.starts_with('#') ? try_number(typed.substr(1)).value_or(0) : 0;
      const std::span<const Reference> before = history[feature.number].references_for(key);
      const Reference reference =
          place >= 1 && place <= static_cast<double>(before.size())
              ? before[static_cast<std::size_t>(place) - 1]
          : option.type == Option::Type::neighbour
              ? Reference{.kind = Is::neighbour, .neighbour = neighbour_from(seat, typed)}
          : option.type == Option::Type::points
              ? Reference{.kind = Is::point, .point = parse_point(typed)}
              : reference_from(history, feature, typed);
      require_fit(option, reference, typed);
      std::vector<Reference>& list = feature.references[key];
      list.resize(is_first ? 0 : list.size());
      list.push_back(reference);
    } else {
      set_choice(feature, option, typed);
    }
  }
  make_choices_for(feature, given);
  if (kind_of(feature).complete != nullptr) {
    kind_of(feature).complete(feature, given);
  }
  keep_what_applies(feature);
}

bool has_open_pick(const Feature& feature) {
  return std::ranges::any_of(feature.references, [](const auto& entry) {
    return std::ranges::count(entry.second, Is::pick, &Reference::kind) > 0;
  });
}

void require_free_name(const History& history, const std::string& name) {
  if (name.empty() || name != on_one_line(trim(name)) ||
      name.find_first_of(".,+=#") != std::string::npos || is_among(base_words, to_lower(name)) ||
      is_among("then none all last", name) || sketch::id_named(name)) {
    throw Error(
        "'{}' cannot be a feature's name. Leave out . , + = and #, and avoid the names of planes, "
        "axes and a sketch's entities.",
        name);
  }
  if (history.find(name) != nullptr) {
    throw Error("The part has a feature '{}' already.", name);
  }
}

std::string free_name(const History& history, std::string_view stem) {
  int number = 1;
  while (history.find(fmt::format("{}{}", stem, number)) != nullptr) {
    ++number;
  }
  return fmt::format("{}{}", stem, number);
}

}  // namespace maquette::feature
