// What one or two picks measure, on the exact geometry.
#pragma once

#include "modeler/check/measure/distance.hpp"
#include "modeler/check/measure/pick.hpp"

namespace maquette::measure {

struct Reading {
  std::string_view name;
  double value;
  enum class Unit : std::uint8_t { millimetre, square_millimetre, degree } unit = Unit::millimetre;
};

/// "Corner", "Circle", "Cylinder".
std::string_view title_of(const Pick& pick);

/// Sizes such as a diameter, a length, a cone's angle or a plane's area, the most useful first.
std::vector<Reading> readings_of(const Pick& pick);

struct Between {
  Gap gap;  ///< The least gap, in the world.

  /// The gap's length first. Then, where they apply: the angle of two planes, lines or axes; the
  /// distance of two centres or parallel axes or planes; the depth of a clash.
  std::vector<Reading> readings;

  std::array<assembly::Occurrence, 2> parts{};  ///< The parts on which the gap ends.

  /// The reading that a drawing would give: the pitch of two holes or shafts, the angle or the
  /// overlap of picks that meet, and otherwise the gap.
  std::size_t chief = 0;
  std::array<Vec3, 2> line{};  ///< The ends of that reading's dimension line, in the world.
};

/// A part can be measured only to another. Throws `Error` and `Cancelled`.
Between measure_between(const assembly::Mockup& mockup, const Pick& a, const Pick& b,
                        Progress& progress);

}  // namespace maquette::measure
