// Classifies one pair of parts from their exact geometry.
#pragma once

#include "modeler/base/tolerances.hpp"
#include "modeler/geometry/mesh/body.hpp"

#include <span>
#include <string_view>

namespace maquette::interference {

// One line for each kind of fit-up fault. `modeler/check/fitup/kinds/NAME.cpp` defines its
// `NAME_kind`. Lists of findings are sorted in this order.
#define MAQUETTE_FIT_UP_KINDS(KIND) \
  KIND(hole_offset)                 \
  KIND(hole_tilt)                   \
  KIND(hole_missing)                \
  KIND(face_gap)                    \
  KIND(floating)

// The faults of a screwed joint, of which a screw has only the first that applies.
// `modeler/check/fitup/kinds/screw_faults.cpp` defines their `NAME_kind`.
#define MAQUETTE_SCREW_KINDS(KIND) \
  KIND(screw_too_long)             \
  KIND(screw_too_short)            \
  KIND(screw_not_seated) KIND(screw_not_held) KIND(screw_missing) KIND(screw_no_access)

#define MAQUETTE_MISFIT_KINDS(KIND) MAQUETTE_FIT_UP_KINDS(KIND) MAQUETTE_SCREW_KINDS(KIND)

enum class Kind : std::uint8_t {
  // The verdicts on a pair, from the most serious to the least.
  clash,
  clearance,
  contact,
  apart,

#define MAQUETTE_ENUMERATOR(name) name,
  MAQUETTE_MISFIT_KINDS(MAQUETTE_ENUMERATOR)
#undef MAQUETTE_ENUMERATOR

  /// A clash that comes only in a motion study.
  hit
};

#define MAQUETTE_VALUE(name) Kind::name,
inline constexpr std::array fit_up_kinds{MAQUETTE_FIT_UP_KINDS(MAQUETTE_VALUE)};
inline constexpr std::array screw_kinds{MAQUETTE_SCREW_KINDS(MAQUETTE_VALUE)};
#undef MAQUETTE_VALUE

/// Whether findings of this kind have a `Misfit`: those of fit-up and of screwed joints.
inline bool is_misfit(Kind kind) {
  return kind > Kind::apart && kind < Kind::hit;
}

inline bool is_screw_fault(Kind kind) {
  return kind >= screw_kinds.front() && kind <= screw_kinds.back();
}

inline bool is_fit_up(Kind kind) {
  return is_misfit(kind) && !is_screw_fault(kind);
}

enum class Cause : std::uint8_t { overlap, contained, duplicate, thread };

enum class VolumeSource : std::uint8_t { none, boolean, sampled };

std::string_view name_of(Kind kind);
std::string_view name_of(Cause cause);

/// `apart` for a name that is none.
Kind kind_named(std::string_view name);

struct Limits {
  double tolerance = tolerance::contact;  ///< An overlap or gap no larger than this is a contact.
  double clearance = 0;                   ///< Gaps below this are reported.
  bool figures = true;                    ///< Without them, a depth is only a lower bound.
};

struct FitLimits {
  double offset = 0.1;  ///< Between the centres of paired holes.
  double tilt = 0.5;    ///< Between their axes, in degrees.
  double gap = 1;       ///< Faces that are nearer than this are a joint.

  bool operator==(const FitLimits&) const = default;
};

struct Verdict {
  /// Inside both parts for a clash, or else midway between them. In the frame of part A.
  Vec3 point = Vec3::Zero();

  /// A clash's depth: the diameter of the largest ball inside both. Or a distance, an offset, a
  /// tilt in degrees, or the diameter of a hole that has no partner.
  double figure = 0;

  double volume = 0;
  Kind kind = Kind::apart;
  Cause cause = Cause::overlap;
  VolumeSource volume_source = VolumeSource::none;
  std::array<std::uint8_t, 5> unused{};

  bool operator==(const Verdict&) const = default;
};

using Bodies = std::span<const mesh::Body>;

/// Leaves construction geometry out. Depends on its arguments alone, and is safe to call from many
/// threads.
Verdict classify(Bodies a, Bodies b, const Pose& a_from_b, const Limits& limits);

}  // namespace maquette::interference
