// The untrimmed surface under a face, as a signed distance and as a map from parameters.
#pragma once

#include "modeler/geometry/mesh/surface.hpp"

#include <Geom_Surface.hxx>
#include <TopoDS_Face.hxx>

#include <memory>
#include <optional>
#include <vector>

namespace maquette::direct {

using ParameterBox = Eigen::AlignedBox2d;

/// One of a surface's two parameter lines at a point.
struct ParameterLine {
  Vec3 way;          ///< A unit vector.
  double curvature;  ///< Positive where the material bulges.
};

/// A free-form surface goes on beyond its border as its last polynomial does. Not thread-safe.
class FaceSurface {
 public:
  explicit FaceSurface(const TopoDS_Face& face);

  /// `inside` is a point of the face with its outward normal.
  FaceSurface(const Handle(Geom_Surface) & geometry, const mesh::Foot& inside);

  /// A surface in closed form. Its angle is 0 towards `start`, and `pole` is a sphere's axis.
  FaceSurface(const mesh::Surface& simple, const Vec3& start, const mesh::Foot& inside);

  const Handle(Geom_Surface) & geometry() const { return geometry_; }
  mesh::SurfaceKind kind() const { return kind_; }
  bool is_free_form() const { return kind_ == mesh::SurfaceKind::spline; }

  /// The frame of a surface in closed form. Z is its axis.
  const Pose& frame() const { return frame_; }

  /// Whether du x dv points into the material.
  bool is_reversed() const { return sense_ < 0; }

  /// The periods of u and v. A parameter that has none has 0.
  Vec2 periods() const;

  /// The nearest point. A free-form surface is searched from `start`, if that is given.
  mesh::Foot foot(const Vec3& point, const std::optional<Vec2>& start = {}) const;

  /// How far a point is outside the material.
  double height(const Vec3& point) const;

  Vec3 at(const Vec2& uv) const;
  std::array<ParameterLine, 2> lines_at(const Vec3& point) const;

  /// Whether all values of u give this point, as at a cone's apex or a sphere's pole.
  bool has_pole_at(const Vec3& point, double slack) const;

  /// The parameters stay as they are.
  FaceSurface moved(const Pose& motion) const;

  /// The surface that is `distance` further out of the material. Throws `Error`.
  FaceSurface offset(double distance) const;

  /// The same surface with the same parameters, made larger if it does not cover them. Throws
  /// `Error`.
  Handle(Geom_Surface) covering(const ParameterBox& range) const;

 private:
  void take(const Handle(Geom_Surface) & geometry);
  void choose_sheet(const Vec3& inside);
  mesh::Foot simple_foot(const Vec3& point) const;
  mesh::Foot free_form_foot(const Vec3& point, Vec2 uv) const;
  Vec2 nearest_node(const Vec3& point) const;

  Handle(Geom_Surface) geometry_;
  mesh::SurfaceKind kind_ = mesh::SurfaceKind::spline;
  double sense_ = 1;

  // A surface in closed form.
  Pose frame_;
  double radius_ = 0;
  double second_ = 0;  ///< A torus's tube radius, or a cone's half angle in radians.
  double handed_ = 1;  ///< -1 if the frame is left-handed.
  double sheet_ = 1;   ///< -1 on the sheet of a cone or a torus that lies across the axis.

  // A free-form surface.
  ParameterBox range_;
  mutable std::vector<std::pair<Vec3, Vec2>> nodes_;
  mutable std::optional<std::pair<Vec3, Vec2>> last_;
  mutable double spacing_ = 0;
};

gp_Trsf to_kernel(const Pose& pose);

}  // namespace maquette::direct
