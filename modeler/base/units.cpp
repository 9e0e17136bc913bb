#include "modeler/base/units.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <charconv>
#include <cmath>

namespace maquette {
namespace {

struct Unit {
  std::string_view name;
  double millimetres;
};

constexpr std::array<Unit, 10> units{{{"", 1},
                                      {"mm", 1},
                                      {"um", 1e-3},
                                      {"µm", 1e-3},
                                      {"cm", 10},
                                      {"m", 1000},
                                      {"in", 25.4},
                                      {"inch", 25.4},
                                      {"\"", 25.4},
                                      {"ft", 304.8}}};

// Beyond a thousand kilometres a double no longer holds the micrometres that a check needs.
constexpr double longest = 1e9;

}  // namespace

double parse_length(std::string_view text) {
  std::string_view rest = trim(text);
  if (rest.starts_with('+')) {
    rest.remove_prefix(1);
  }

  double value = 0;
  const auto [end, failure] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
  if (failure != std::errc() || !std::isfinite(value)) {
    throw Error("'{}' is not a length. Write a number, with a unit if not mm: 2.5 or 0.1in.", text);
  }

  const std::string name = to_lower(trim(rest.substr(end - rest.data())));
  for (const Unit& unit : units) {
    if (unit.name != name) {
      continue;
    }
    if (std::abs(value * unit.millimetres) > longest) {
      throw Error("'{}' is too long: the limit is 1000 km.", text);
    }
    return value * unit.millimetres;
  }
  if (name.starts_with(',')) {
    throw Error("'{}' is not a length. Write decimals with a point.", text);
  }
  throw Error("'{}' has the unknown unit '{}'. Use um, mm, cm, m, in or ft.", text, name);
}

Vec3 parse_point(std::string_view text) {
  const std::vector<std::string_view> values = split(text, ',');
  if (values.size() != 3) {
    throw Error("'{}' is not a point. Write three lengths as X,Y,Z, such as 10,0,-2.5.", text);
  }
  return {parse_length(values[0]), parse_length(values[1]), parse_length(values[2])};
}

std::string format_number(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (decimals > 0) {
    text.erase(text.find_last_not_of('0') + 1);
  }
  if (text.ends_with('.')) {
    text.pop_back();
  }
  return text == "-0" ? "0" : text;
}

std::string format_point(const Vec3& point, int decimals) {
  return fmt::format("{}, {}, {}", format_number(point.x(), decimals),
                     format_number(point.y(), decimals), format_number(point.z(), decimals));
}

}  // namespace maquette
