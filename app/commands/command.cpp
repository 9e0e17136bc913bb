#include "app/commands/command.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <charconv>
#include <ostream>

namespace maquette::commands {
namespace {

auto parse_named(std::string_view name, const std::string& text, const auto& parse) {
  try {
    return parse(text);
  } catch (const Error& error) {
    throw Error("{}: {}", name, error.what());
  }
}

}  // namespace

std::span<const std::string> Arguments::texts(std::string_view name) const {
  const auto found = words_.find(name);
  return found == words_.end() ? std::span<const std::string>() : found->second;
}

std::size_t Arguments::count_given() const {
  return std::ranges::count_if(words_, [](const auto& entry) { return !entry.second.empty(); });
}

void Arguments::allow_one_of(std::initializer_list<std::string_view> names) const {
  std::string_view given;
  for (const std::string_view name : names) {
    if (has(name) && !given.empty()) {
      throw Error("Give either {} or {}, not both.", given, name);
    }
    given = has(name) ? name : given;
  }
}

std::string Arguments::text(std::string_view name) const {
  return has(name) ? texts(name).front() : std::string();
}

double Arguments::signed_length(std::string_view name) const {
  const auto parse = [](const std::string& given) { return parse_length(given); };
  return has(name) ? parse_named(name, text(name), parse) : 0;
}

double Arguments::length(std::string_view name, double otherwise) const {
  const double value = has(name) ? signed_length(name) : otherwise;
  if (value < 0) {
    throw Error("{}: '{}' is negative.", name, text(name));
  }
  return value;
}

double Arguments::number(std::string_view name, double otherwise) const {
  return has(name) ? parse_named(name, text(name), parse_number) : otherwise;
}

Vec3 Arguments::point(std::string_view name) const {
  return parse_named(name, text(name), parse_point);
}

double Arguments::unit(std::string_view name) const {
  return parse_named(name, text(name), parse_unit);
}

Vec3 Arguments::direction(std::string_view name) const {
  return parse_named(name, text(name), parse_direction);
}

std::pair<double, double> Arguments::range(std::string_view name) const {
  const std::string given = text(name);
  const std::vector<std::string_view> pieces = split(given, ',');
  const std::optional<double> low = try_number(trim(pieces.front()));
  const std::optional<double> high = try_number(trim(pieces.back()));
  if (pieces.size() != 2 || !low || !high || *low >= *high) {
    throw Error("{}: '{}' is not two rising numbers, such as 0,90.", name, given);
  }
  return {*low, *high};
}

int Arguments::count(std::string_view name, int otherwise, int most) const {
  const std::optional<int> value = has(name) ? parse_count(text(name), most) : otherwise;
  if (!value) {
    throw Error("{}: '{}' is not a whole number from 1 to {}.", name, text(name), most);
  }
  return *value;
}

std::optional<int> parse_count(std::string_view text, int most) {
  int value = 0;
  const bool whole = std::from_chars(text.begin(), text.end(), value).ptr == text.end();
  return whole && value >= 1 && value <= most ? std::optional(value) : std::nullopt;
}

bool needs_project(const Command& command, const Arguments& arguments) {
  return std::ranges::count(command.parameters, "PROJECT", &Parameter::name) > 0 ||
         std::ranges::any_of(command.editing_flags,
                             [&](std::string_view flag) { return arguments.has(flag); });
}

void say_done(const Context& context, const std::optional<std::string>& description) {
  context.out() << (description ? "Done: " + on_one_line(*description) + ".\n"
                                : "Nothing was changed: it is so already.\n");
}

LengthUnit unit_from(const Arguments& arguments) {
  return arguments.has("--inches") ? LengthUnit::inch : LengthUnit::millimetre;
}

bool y_is_up(const Arguments& arguments) {
  const std::string axis = to_lower(arguments.text("--up"));
  if (arguments.has("--up") && axis != "y" && axis != "z") {
    throw Error("--up: '{}' is neither y nor z.", axis);
  }
  return axis == "y";
}

}  // namespace maquette::commands
