// Shafts in holes, and how tightly they fit.
#pragma once

#include "modeler/check/fitup/features.hpp"

namespace maquette::fitup {

struct Fit {
  bool shaft_is_a;
  double shaft;  ///< The two diameters.
  double hole;
  Vec3 middle;  ///< On the shaft's axis, in the frame of A.
  Vec3 axis;
  double spare_length = 0;  ///< How much longer the shaft is than the hole, or the reverse.

  /// On the diameter. Negative for an interference.
  double clearance() const { return hole - shaft; }

  bool is_thread() const;

  /// Whether the hole holds the shaft, as opposed to letting it pass: up to about the play of ISO's
  /// loose running fit, H11/c11.
  bool holds() const;
};

/// The shafts of each part that are in a hole of the other, of about their size. Fits of one size
/// on one axis count as one.
std::vector<Fit> fits_between(const Features& a, const Features& b, const Pose& a_from_b);

}  // namespace maquette::fitup
