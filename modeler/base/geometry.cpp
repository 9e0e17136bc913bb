#include "modeler/base/geometry.hpp"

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
