// Two gears on parallel shafts, as the layout has them.
#pragma once

#include "modeler/verify/trial.hpp"

namespace maquette::verify {

struct GearPair {
  struct Gear {
    Id centre;     ///< A vertex.
    Id shaft;      ///< The edge that it is on.
    Id component;  ///< Whose that is.
    layout::Locus axis;
    Vec3 towards;   ///< The unit vector to the other's centre.
    double radius;  ///< Of its pitch circle.
  };

  /// From the data of a function of the type `reduce angular velocity`. Throws `Error`.
  explicit GearPair(const Trial& reduction);

  double ratio;
  double distance = 0;
  std::array<Gear, 2> gears{};  ///< The pinion, and the wheel.
};

inline constexpr std::array<std::string_view, 2> gear_names{"pinion", "wheel"};

}  // namespace maquette::verify
