#include "modeler/base/geometry.hpp"

#include "modeler/base/tolerances.hpp"

namespace maquette {
namespace {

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

Pose tidied(const Pose& pose) {
  const auto snapped = [](double value) {
    const double round = std::rint(value * 1e6) / 1e6 + 0.0;
    return std::abs(value - round) < 1e-12 ? round : value;
  };

  // One step of Newton's iteration towards the nearest orthonormal matrix.
  const Mat3 linear =
      pose.linear * (3 * Mat3::Identity() - pose.linear.transpose() * pose.linear) / 2;
  return {linear.unaryExpr(snapped), pose.origin.unaryExpr(snapped)};
}

bool is_same_place(const Pose& a, const Pose& b) {
  return (a.origin - b.origin).norm() < tolerance::recognition &&
         (a.linear - b.linear).norm() < 1e-7;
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
         (pose.linear.transpose() * pose.linear).isIdentity(1e-9);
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
