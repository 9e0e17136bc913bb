// Lengths as people type and read them.
#pragma once

#include "modeler/base/geometry.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace maquette {

/// What a person reads and types lengths in.
enum class LengthUnit : std::uint8_t { millimetre, inch };

std::string_view name_of(LengthUnit unit);
double millimetres_in(LengthUnit unit);

/// Millimetres from a number with an optional unit: `2`, `0.5in`, `-3 cm`. Throws `Error`.
double parse_length(std::string_view text, LengthUnit unless_given = LengthUnit::millimetre);

/// The millimetres in `cm`, `in` or `Metres`. Throws `Error`.
double parse_unit(std::string_view name);

/// Reads text that is a finite number and nothing else. `parse_number` throws `Error` if it is not.
std::optional<double> try_number(std::string_view text);

double parse_number(std::string_view text);

/// Three lengths, as `X,Y,Z`. Throws `Error`.
Vec3 parse_point(std::string_view text);

/// A unit vector from `x`, `-z` or `X,Y,Z`. Throws `Error`.
Vec3 parse_direction(std::string_view text);

/// `X` or `-Z` for an axis, or else three numbers.
std::string format_direction(const Vec3& direction);

/// The next figure that is 1, 2 or 5 times a power of ten, or the value if it is one. The value
/// must be above 0.
double round_figure_below(double value);
double round_figure_above(double value);

/// At most `decimals` decimals, with no trailing zeros and no minus on zero.
std::string format_number(double value, int decimals = 3);

/// `X, Y, Z`.
std::string format_point(const Vec3& point, int decimals = 3);

/// `90° about Z`, or empty if the matrix does not rotate. A mirror is mentioned too.
std::string format_turn(const Mat3& linear);

/// These two are for people, and give angles where those above give an axis's three cosines:
/// "30° off X towards Y", and "90° about X, then 45° about Z".
std::string describe_direction(const Vec3& direction);
std::string describe_turn(const Mat3& linear);

/// These take mm, mm² or mm³, and append the name of the unit.
std::string format_length(double length, LengthUnit unit = {});
std::string format_place(const Vec3& point, LengthUnit unit = {});
std::string format_area(double area, LengthUnit unit = {});
std::string format_volume(double volume, LengthUnit unit = {});

/// A rounded size, in millimetres or metres: `20 × 10 × 0.25 mm`.
std::string format_size(const Vec3& size);

/// A mass in grams or kilograms, or in pounds if the unit is the inch.
std::string format_mass(double kilograms, LengthUnit unit = {});

}  // namespace maquette
