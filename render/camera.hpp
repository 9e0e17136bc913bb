// Where the scene is seen from.
#pragma once

#include "modeler/base/geometry.hpp"

#include <optional>

namespace maquette::render {

struct Size {
  int width = 1;
  int height = 1;

  bool operator==(const Size&) const = default;
};

/// Pixels count from the top left. In the view's frame X is right, Y is up and the eye looks down
/// -Z.
struct Camera {
  Vec3 target = Vec3::Zero();  ///< In the middle of the picture.
  double distance = 1;
  double heading = -55;   ///< Of the eye about the world's Z, from its X. Degrees.
  double elevation = 26;  ///< Of the eye above the horizon. Degrees.

  bool operator==(const Camera&) const = default;

  Pose world_from_view() const;

  /// The size of a pixel at `depth` ahead of the eye, in millimetres.
  static double pixel_size(double depth, Size size);

  /// The point that a pixel shows at `depth` ahead of the eye.
  Vec3 point_at(const Vec2& pixel, double depth, Size size) const;

  /// Nothing for a point behind the eye.
  std::optional<Vec2> pixel_of(const Vec3& point, Size size) const;

  /// Turns about `pivot`, which stays at its pixel, as if the model were dragged.
  void orbit(const Vec2& pixels, const Vec3& pivot);

  /// Slides so that `held` follows the pointer.
  void pan(const Vec2& pixels, const Vec3& held, Size size);

  /// Magnifies by `factor`. `anchor` stays at its pixel, and the target takes its depth.
  void zoom(double factor, const Vec3& anchor);

  /// Keeps the direction, and fills most of the picture with the box.
  void fit(const Box& box, Size size);
};

}  // namespace maquette::render
