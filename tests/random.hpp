// Random sizes and poses for property tests. Call these inside an `RC_GTEST_PROP`.
#pragma once

#include "modeler/base/geometry.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

namespace maquette::random {

inline int below(int count) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, count));
}

inline double between(double low, double high) {
  return low + (high - low) * below(1'000'001) / 1e6;
}

/// Each power of ten is as likely as the next.
inline double magnitude(double low, double high) {
  return std::exp(between(std::log(low), std::log(high)));
}

inline Vec3 point(double reach) {
  return Vec3{between(-reach, reach), between(-reach, reach), between(-reach, reach)};
}

inline Vec3 direction() {
  const double z = between(-1, 1);
  return rotation(Vec3::UnitZ(), between(0, 360)) * Vec3(std::sqrt(1 - z * z), 0, z);
}

inline Pose pose(double reach) {
  const Vec3 axis = direction();
  const Pose turn = rotation(axis, between(0, 360));
  return translation(point(reach)) * turn;
}

}  // namespace maquette::random
