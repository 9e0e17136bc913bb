// Lengths as people type and read them.
#pragma once

#include "modeler/base/geometry.hpp"

#include <string>
#include <string_view>

namespace maquette {

/// Millimetres from a number with an optional unit: `2`, `0.5in`, `-3 cm`. Throws `Error`.
double parse_length(std::string_view text);

/// Three lengths, as `X,Y,Z`. Throws `Error`.
Vec3 parse_point(std::string_view text);

/// At most `decimals` decimals, with no trailing zeros and no minus on zero.
std::string format_number(double value, int decimals = 3);

/// `X, Y, Z`.
std::string format_point(const Vec3& point, int decimals = 3);

}  // namespace maquette
