// Matchers that many tests share.
#pragma once

#include "modeler/base/error.hpp"
#include "modeler/base/geometry.hpp"

#include <gmock/gmock.h>

namespace maquette {

using testing::AllOf;
using testing::Contains;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::SizeIs;
using testing::UnorderedElementsAre;

inline auto is_near(const Vec3& expected, double within = 1e-9) {
  return testing::ResultOf(
      "its distance from the expected point",
      [=](const Vec3& point) { return (point - expected).norm(); }, testing::Le(within));
}

/// The message of the `Error` that `action` throws, or a note that it threw none.
std::string error_of(const auto& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

}  // namespace maquette
