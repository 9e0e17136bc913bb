#include "modeler/base/units.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace maquette {
namespace {

// A unit vector is along an axis if one component is this close to ±1.
constexpr double on_axis_slack = 1e-9;

// A smaller angle would be printed as 0.
constexpr double least_shown_degrees = 5e-4;

// A length below this gets two more decimals, so that it keeps some significant digits.
constexpr double tiny_length = 0.005;

struct Unit {
  std::string_view name;
  double millimetres;
  std::string_view spelt_out = {};  ///< A pattern for its name in words.
};

constexpr std::array<Unit, 10> units{{{"mm", 1, "millimet*"},
                                      {"um", 1e-3, "micro*"},
                                      {"µm", 1e-3},
                                      {"cm", 10, "centimet*"},
                                      {"m", 1000, "metre*"},
                                      {"meter", 1000, "meters"},
                                      {"in", 25.4},
                                      {"inch", 25.4, "inches"},
                                      {"\"", 25.4},
                                      {"ft", 304.8, "f??t"}}};

// Enough decimals for four significant digits, within these bounds.
std::string format_figure(double value, int least_decimals, int most_decimals) {
  const double decimals = value == 0 ? 0 : 3 - std::floor(std::log10(std::abs(value)));
  return format_number(
      value, static_cast<int>(std::clamp<double>(decimals, least_decimals, most_decimals)));
}

int decimals_for(LengthUnit unit) {
  return unit == LengthUnit::inch ? 4 : 3;
}

}  // namespace

std::string_view name_of(LengthUnit unit) {
  return unit == LengthUnit::inch ? "in" : "mm";
}

double millimetres_in(LengthUnit unit) {
  return unit == LengthUnit::inch ? 25.4 : 1;
}

double parse_unit(std::string_view name) {
  const std::string word = to_lower(trim(name));
  for (const Unit& unit : units) {
    if (word == unit.name || (!unit.spelt_out.empty() && matches(word, unit.spelt_out))) {
      return unit.millimetres;
    }
  }
  throw Error("'{}' is not a unit of length. Use um, mm, cm, m, in or ft.", name);
}

std::optional<double> try_number(std::string_view text) {
  std::string_view digits = trim(text);
  digits.remove_prefix(digits.starts_with('+') && !digits.starts_with("+-") ? 1 : 0);
  double value = 0;
  const auto [end, failure] = std::from_chars(digits.begin(), digits.end(), value);
  const bool is_whole = failure == std::errc() && end == digits.end() && std::isfinite(value);
  return is_whole ? std::optional(value) : std::nullopt;
}

double parse_number(std::string_view text) {
  const std::optional<double> value = try_number(text);
  if (!value) {
    throw Error("'{}' is not a number such as 7.85.", text);
  }
  return *value;
}

double parse_length(std::string_view text, LengthUnit unless_given) {
  std::string_view rest = trim(text);
  if (rest.starts_with('+')) {
    rest.remove_prefix(1);
  }

  double value = 0;
  const auto [end, failure] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
  if (failure != std::errc() || !std::isfinite(value)) {
    throw Error("'{}' is not a length. Write a number, with a unit if not {}: 2.5, 2.5mm or 0.1in.",
                text, name_of(unless_given));
  }

  const std::string_view given = trim(rest.substr(end - rest.data()));
  const std::string name = to_lower(given.empty() ? name_of(unless_given) : given);
  for (const Unit& unit : units) {
    if (unit.name != name) {
      continue;
    }
    if (std::abs(value * unit.millimetres) > tolerance::farthest) {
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

double round_figure_below(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
}

double round_figure_above(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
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

Vec3 parse_direction(std::string_view text) {
  const std::string word = to_lower(trim(text));
  for (int axis = 0; axis < 3; ++axis) {
    const std::string letter(1, "xyz"[axis]);
    if (word == letter || word == '+' + letter || word == '-' + letter) {
      return Vec3::Unit(axis) * (word[0] == '-' ? -1 : 1) + Vec3::Zero();
    }
  }
  if (split(text, ',').size() != 3) {
    throw Error("'{}' is not a direction. Give an axis such as x or -z, or X,Y,Z.", text);
  }
  const Vec3 vector = parse_point(text);
  if (vector.isZero(0)) {
    throw Error("'{}' has no length, and so no direction.", text);
  }
  return vector.stableNormalized();
}

std::string format_direction(const Vec3& direction) {
  int axis = 0;
  return direction.cwiseAbs().maxCoeff(&axis) > 1 - on_axis_slack
             ? fmt::format("{}{}", direction[axis] < 0 ? "-" : "", "XYZ"[axis])
             : format_point(direction);
}

std::string format_turn(const Mat3& linear) {
  const bool is_mirrored = linear.determinant() < 0;
  const Eigen::AngleAxisd turn(is_mirrored ? Mat3(-linear) : linear);
  const double sense = turn.axis().minCoeff() < on_axis_slack - 1 ? -1 : 1;
  const double degrees = sense * turn.angle() * 180 / pi;
  const std::string text = std::abs(degrees) < least_shown_degrees
                               ? ""
                               : fmt::format("{}° about {}", format_number(degrees),
                                             format_direction(sense * turn.axis()));
  return is_mirrored ? "Mirrored through its origin" + (text.empty() ? "" : ", " + text) : text;
}

std::string describe_direction(const Vec3& direction) {
  int axis = 0;
  const double cosine = direction.cwiseAbs().maxCoeff(&axis);
  if (cosine > 1 - on_axis_slack) {
    return format_direction(direction);
  }
  Vec3 rest = direction;
  rest[axis] = 0;
  const bool is_in_a_plane = rest.normalized().cwiseAbs().maxCoeff() > 1 - on_axis_slack;
  return fmt::format("{}° off {}{}", format_number(std::acos(cosine) * 180 / pi, 2),
                     format_direction(Vec3::Unit(axis) * std::copysign(1, direction[axis])),
                     is_in_a_plane ? " towards " + format_direction(rest.normalized()) : "");
}

// The turn is Rz(c) Ry(b) Rx(a). Where b is a right angle, a and c are one turn, and a takes it.
std::string describe_turn(const Mat3& linear) {
  const bool is_mirrored = linear.determinant() < 0;
  const Mat3 m = is_mirrored ? Mat3(-linear) : linear;
  if (Eigen::AngleAxisd(m).axis().cwiseAbs().maxCoeff() > 1 - on_axis_slack) {
    return format_turn(linear);
  }
  const double level = std::hypot(m(0, 0), m(1, 0));
  const bool is_upright = level < on_axis_slack;
  const Vec3 radians(is_upright ? std::atan2(-m(1, 2), m(1, 1)) : std::atan2(m(2, 1), m(2, 2)),
                     std::atan2(-m(2, 0), level), is_upright ? 0 : std::atan2(m(1, 0), m(0, 0)));
  std::string text = is_mirrored ? "Mirrored through its origin" : "";
  for (int axis = 0; axis < 3; ++axis) {
    if (const double degrees = radians[axis] * 180 / pi; std::abs(degrees) >= least_shown_degrees) {
      text += fmt::format("{}{}° about {}", text.empty() ? "" : ", then ", format_number(degrees),
                          "XYZ"[axis]);
    }
  }
  return text;
}

std::string format_length(double length, LengthUnit unit) {
  const int decimals = decimals_for(unit) + (std::abs(length) < tiny_length ? 2 : 0);
  return fmt::format("{} {}", format_number(length / millimetres_in(unit), decimals),
                     name_of(unit));
}

std::string format_place(const Vec3& point, LengthUnit unit) {
  return fmt::format("{} {}", format_point(point / millimetres_in(unit), decimals_for(unit)),
                     name_of(unit));
}

std::string format_area(double area, LengthUnit unit) {
  return fmt::format("{} {}²", format_figure(area / std::pow(millimetres_in(unit), 2), 1, 9),
                     name_of(unit));
}

std::string format_volume(double volume, LengthUnit unit) {
  return fmt::format("{} {}³", format_figure(volume / std::pow(millimetres_in(unit), 3), 1, 12),
                     name_of(unit));
}

std::string format_size(const Vec3& size) {
  const bool is_large = size.maxCoeff() >= 10'000;
  const Vec3 shown = size / (is_large ? 1000 : 1);
  return fmt::format("{} × {} × {} {}", format_figure(shown.x(), 0, 6),
                     format_figure(shown.y(), 0, 6), format_figure(shown.z(), 0, 6),
                     is_large ? "m" : "mm");
}

std::string format_mass(double kilograms, LengthUnit unit) {
  if (unit == LengthUnit::inch) {
    return format_figure(kilograms / 0.45359237, 2, 12) + " lb";
  }
  return kilograms < 1 ? format_figure(1000 * kilograms, 1, 9) + " g"
                       : format_number(kilograms) + " kg";
}

}  // namespace maquette
