#include "modeler/base/geometry.hpp"

#include "modeler/base/tolerances.hpp"

namespace maquette {
namespace {

// A value this near to a whole number of millionths is off only by rounding.
constexpr double product_noise = 1e-12;

// Rotation matrices this close differ only by the digits that a file drops.
constexpr double same_rotation = 1e-7;

// How far rounding may take RᵀR from the identity in a rigid pose.
constexpr double orthonormal_slack = 1e-9;

using Rows = Eigen::Matrix<double, 3, 4, Eigen::RowMajor>;

}  // namespace

Pose translation(const Vec3& by) {
  return {Mat3::Identity(), by};
}

Pose rotation(const Vec3& axis, double degrees) {
  return {Eigen::AngleAxisd(degrees * pi / 180, axis.normalized()).matrix(), Vec3::Zero()};
}

Pose rotation(const Vec3& axis, double degrees, const Vec3& point) {
  return translation(point) * rotation(axis, degrees) * translation(-point);
}

Pose frame_at(const Vec3& origin, const Vec3& z) {
  Pose frame{.origin = origin};
  frame.linear << z.unitOrthogonal(), z.cross(z.unitOrthogonal()), z;
  return frame;
}

Pose tidied(const Pose& pose) {
  const auto snapped = [](double value) {
    const double round = std::rint(value * 1e6) / 1e6 + 0.0;
    return std::abs(value - round) < product_noise ? round : value;
  };

  // One Newton-Schulz step towards the nearest orthonormal matrix: R' = R (3 I - RᵀR) / 2.
  const Mat3 linear =
      pose.linear * (3 * Mat3::Identity() - pose.linear.transpose() * pose.linear) / 2;
  return {linear.unaryExpr(snapped), pose.origin.unaryExpr(snapped)};
}

bool is_same_place(const Pose& a, const Pose& b) {
  return (a.origin - b.origin).norm() < tolerance::recognition &&
         (a.linear - b.linear).norm() < same_rotation;
}

std::array<double, 12> to_rows(const Pose& pose) {
  std::array<double, 12> rows{};
  Eigen::Map<Rows>(rows.data()) << pose.linear, pose.origin;
  return rows;
}

Pose from_rows(const std::array<double, 12>& rows) {
  const Eigen::Map<const Rows> matrix(rows.data());
  return {matrix.leftCols<3>(), matrix.col(3)};
}

bool is_rigid(const Pose& pose) {
  return pose.linear.allFinite() && pose.origin.allFinite() &&
         (pose.linear.transpose() * pose.linear).isIdentity(orthonormal_slack);
}

Box transformed(const Pose& to_from_box, const Box& box) {
  if (box.isEmpty()) {
    return box;
  }
  const Vec3 centre = to_from_box * Vec3(box.center());
  const Vec3 half = to_from_box.linear.cwiseAbs() * box.sizes() / 2;
  return {centre - half, centre + half};
}

}  // namespace maquette
