// An edge's curve in the parameters of one of its faces, which the kernel calls a pcurve.
#pragma once

#include "modeler/design/direct/surgery/face_surface.hpp"

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>

namespace maquette::direct {

struct ParameterCurve {
  Handle(Geom2d_Curve) curve;
  std::array<double, 2> range;  ///< The same as the edge's.
  double stray = 0;             ///< How far its points are from the edge's, at most.

  /// The point at a share of the range.
  Vec2 at(double share) const;

  ParameterCurve shifted(const Vec2& by) const;
};

/// `hint` is near the parameters of the edge's middle. It tells the two sides of a seam apart.
ParameterCurve projected(const Geom_Curve& curve, const std::array<double, 2>& range,
                         const FaceSurface& surface, const std::optional<Vec2>& hint);

/// The straight line between two points. Its range is from 0 to its length.
ParameterCurve straight(const Vec2& from, const Vec2& to);

/// The whole periods that bring `uv` nearest to `target`.
Vec2 periods_towards(const Vec2& uv, const Vec2& target, const Vec2& periods);

}  // namespace maquette::direct
