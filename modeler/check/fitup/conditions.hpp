// The static conditions that two parts' contact faces amount to, and the freedom that they leave
// (Hong and Lee, section 5).
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/assembly/selector.hpp"
#include "modeler/base/progress.hpp"
#include "modeler/check/fitup/cache.hpp"

namespace maquette::fitup {

/// One condition between two parts, in the world frame.
struct Condition {
  enum class Kind : std::uint8_t {
    against,  ///< Two flat faces.
    fits,     ///< A shaft in a hole that holds it.
    cone,     ///< A cone in its seat, which is both of the above.
    ball,     ///< A sphere in its socket.
  };

  Kind kind;
  Vec3 point;
  Vec3 direction;  ///< The normal from the first part to the second, or the axis.
  double diameter = 0;
  double clearance = 0;  ///< On the diameter.
};

/// The motion that a set of conditions leaves. Faces are taken to stay in contact, without
/// friction.
enum class Freedom : std::uint8_t {
  fixed,
  revolute,
  sliding,
  cylindrical,
  planar,
  spherical,
  free
};

std::string_view name_of(Condition::Kind kind);
std::string_view name_of(Freedom freedom);

struct Coupling {
  assembly::Occurrence a;
  assembly::Occurrence b;
  std::vector<Condition> conditions;
  Freedom freedom = Freedom::free;
  Vec3 axis = Vec3::Zero();   ///< To turn about or slide along, or the plane's normal.
  Vec3 point = Vec3::Zero();  ///< On that axis, or the centre.
};

/// Sets the freedom, the axis and the point from the conditions.
void derive_freedom(Coupling& coupling);

/// `a` and `b` may be parts or subassemblies. Throws `Error` if one holds the other, and
/// `Cancelled`.
Coupling coupling_of(const assembly::Mockup& mockup, assembly::Occurrence a, assembly::Occurrence b,
                     double tolerance, Cache& cache, Progress& progress);

/// The couplings of a node with each part outside it that it has conditions with.
std::vector<Coupling> couplings_of(const assembly::Mockup& mockup, assembly::Occurrence node,
                                   double tolerance, Cache& cache, Progress& progress);

}  // namespace maquette::fitup
