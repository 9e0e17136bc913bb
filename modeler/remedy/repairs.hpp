// Edits of a hole or a face that may clear a finding, on any part that has an exact solid.
#pragma once

#include "modeler/check/interference/finding.hpp"
#include "modeler/motion/ties.hpp"

namespace maquette::remedy {

using assembly::Occurrence;
using assembly::Occurrences;

struct Repair {
  enum class Kind : std::uint8_t { move, drill, open, push, relieve };

  Kind kind = Kind::move;
  assembly::Occurrence node = 0;
  Vec3 by = Vec3::Zero();          ///< The slide of a moved hole or a pushed face, in the world.
  double diameter = 0;             ///< The hole's diameter afterwards.
  std::vector<std::string> words;  ///< The actions on the part's features.
  std::size_t holes = 1;

  /// How many uses of the part are to change, or 0 for all. The others keep the old shape.
  std::size_t uses = 0;

  Occurrence neighbour =
      0;  ///< The part that a relief or a hole makes room for, if it follows one.

  bool operator==(const Repair&) const = default;
};

inline constexpr std::array<std::string_view, 5> repair_names{"move", "drill", "open", "push",
                                                              "relieve"};

/// The repairs are not verified. An opened hole leaves `clearance` all round its shaft.
std::vector<Repair> repairs_for(const assembly::Mockup& mockup,
                                const interference::Finding& finding, double clearance);

/// Edits that make room for one of two parts in the other: a push of the face at fault, a hole for
/// a shaft, and a pocket. Standard parts are not cut. The repairs are not verified.
std::vector<Repair> cuts_for(const assembly::Mockup& mockup, const interference::Finding& finding,
                             double clearance);

/// One repair for each part, which moves its holes. Throws an `Error` if a hole has no round wall.
std::vector<Repair> repairs_to_move(const assembly::Mockup& mockup,
                                    std::span<const motion::FollowingHole> holes,
                                    std::size_t uses = 0);

}  // namespace maquette::remedy
