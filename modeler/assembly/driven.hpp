// Positions that are expressions of parameters.
//
// They place a part's frame in its parent's, as people see both. If any angle is driven, the part
// is turned about the parent's X, then Y, then Z, and an angle that is not given is 0.
#pragma once

#include "modeler/assembly/parameters.hpp"

namespace maquette::assembly {

/// The keys of `Relation::driven`: three lengths, and three angles.
inline constexpr std::array<std::string_view, 6> position_keys{"x", "y", "z", "rx", "ry", "rz"};

/// Throws an `Error` if a fixed use would move.
void follow_positions(Bom& bom, const Parameters& parameters);

/// Throws an `Error` if a use is not where its expressions put it.
void require_driven_positions(const Bom& bom, const Parameters& parameters);

}  // namespace maquette::assembly
