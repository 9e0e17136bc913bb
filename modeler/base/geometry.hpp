// Points, boxes and poses. Lengths are millimetres.
#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include <array>
#include <limits>
#include <numbers>

namespace maquette {

using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Mat3 = Eigen::Matrix3d;
using Box = Eigen::AlignedBox3d;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double pi = std::numbers::pi;

/// A rigid motion, perhaps with a mirror. Name one by both its frames: `world_from_part`.
struct Pose {
  Mat3 linear = Mat3::Identity();  ///< Orthonormal; its determinant is -1 for a mirror.
  Vec3 origin = Vec3::Zero();

  Vec3 operator*(const Vec3& point) const { return linear * point + origin; }
  Pose operator*(const Pose& inner) const { return {linear * inner.linear, *this * inner.origin}; }
  bool operator==(const Pose& other) const = default;

  Pose inverse() const { return {linear.transpose(), -(linear.transpose() * origin)}; }
};

Pose translation(const Vec3& by);

/// A turn about an axis through the origin.
Pose rotation(const Vec3& axis, double degrees);

/// A turn about an axis through `point`.
Pose rotation(const Vec3& axis, double degrees, const Vec3& point);

/// A frame at `origin` whose Z is the unit vector `z`.
Pose frame_at(const Vec3& origin, const Vec3& z);

/// The pose without the rounding noise of products: rigid again, with exact zeros and ones.
Pose tidied(const Pose& pose);

/// Whether two poses differ by no more than a file's rounding.
bool is_same_place(const Pose& a, const Pose& b);

/// The twelve values of a position matrix, row by row.
std::array<double, 12> to_rows(const Pose& pose);
Pose from_rows(const std::array<double, 12>& rows);

/// Whether all values are finite and the linear part is orthonormal.
bool is_rigid(const Pose& pose);

/// The smallest upright box around a moved box. An empty box stays empty.
Box transformed(const Pose& to_from_box, const Box& box);

/// The part of `vector` that is at right angles to the unit vector `axis`.
inline Vec3 across(const Vec3& vector, const Vec3& axis) {
  return vector - axis * vector.dot(axis);
}

}  // namespace maquette
