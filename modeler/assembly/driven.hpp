// Positions that are expressions of parameters.
//
// The expressions place a part's frame in its parent's, as people see both. If any angle is driven,
// the part is turned about the parent's X, then Y, then Z, and an angle that is not given is 0.
#pragma once

#include "modeler/assembly/parameters.hpp"
#include "modeler/base/progress.hpp"

namespace maquette::assembly {

/// The keys of `Relation::driven`: three lengths, and three angles.
inline constexpr std::array<std::string_view, 6> position_keys{"x", "y", "z", "rx", "ry", "rz"};

/// Moves the uses to where their expressions put them. Throws an `Error` if a fixed use would move.
void follow_positions(Bom& bom, const Parameters& parameters);

/// Throws an `Error` if a use is not where its expressions put it.
void require_driven_positions(const Bom& bom, const Parameters& parameters);

/// Something else in a BOM that parameters drive, and that only a later layer can read. The layout
/// of the process tree is one.
struct ParameterFollower {
  /// Visits each of the follower's expressions, which is in terms of `part`, and may be edited.
  using Visit =
      std::function<void(const Part& part, const std::string& holder, std::string& expression)>;
  void (*for_expressions)(Bom& bom, const Visit& visit);

  /// Takes the new values, before features and positions do. Returns its warnings.
  std::vector<std::string> (*follow_values)(Bom& bom, const Progress& progress);

  /// Moves the uses that the follower places, after features and positions have followed.
  void (*place_uses)(Bom& bom);

  /// Throws an `Error` if the follower is at odds with the parameters or the positions.
  void (*require_in_step)(const Bom& bom);
};

}  // namespace maquette::assembly
