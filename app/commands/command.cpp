#include "app/commands/command.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/units.hpp"

#include <charconv>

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

std::string Arguments::text(std::string_view name) const {
  return has(name) ? texts(name).front() : std::string();
}

double Arguments::length(std::string_view name, double otherwise) const {
  const double value = has(name) ? parse_named(name, text(name), parse_length) : otherwise;
  if (value < 0) {
    throw Error("{}: '{}' is negative.", name, text(name));
  }
  return value;
}

Vec3 Arguments::point(std::string_view name) const {
  return parse_named(name, text(name), parse_point);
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

}  // namespace maquette::commands
