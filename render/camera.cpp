#include "render/camera.hpp"

#include <algorithm>
#include <cmath>

namespace maquette::render {
namespace {

// The tangent of half the vertical field of view. A long lens keeps machines looking square.
constexpr double half_view = 0.22;

constexpr double degrees_per_pixel = 0.4;
constexpr double fill = 0.9;
constexpr double nearest = 1e-3;
constexpr double furthest = 1e11;

}  // namespace

Pose Camera::world_from_view() const {
  const Pose turned =
      rotation(Vec3::UnitZ(), heading + 90) * rotation(Vec3::UnitX(), 90 - elevation);
  return translation(target) * turned * translation({0, 0, distance});
}

double Camera::pixel_size(double depth, Size size) {
  return 2 * half_view * depth / size.height;
}

Vec3 Camera::point_at(const Vec2& pixel, double depth, Size size) const {
  const Vec2 offset = (pixel - Vec2(size.width, size.height) / 2) * pixel_size(depth, size);
  return world_from_view() * Vec3(offset.x(), -offset.y(), -depth);
}

std::optional<Vec2> Camera::pixel_of(const Vec3& point, Size size) const {
  const Vec3 seen = world_from_view().inverse() * point;
  if (seen.z() >= 0) {
    return std::nullopt;
  }
  return Vec2(size.width, size.height) / 2 +
         Vec2(seen.x(), -seen.y()) / pixel_size(-seen.z(), size);
}

void Camera::orbit(const Vec2& pixels, const Vec3& pivot) {
  const Vec3 seen = world_from_view().inverse() * pivot;
  heading = std::remainder(heading - degrees_per_pixel * pixels.x(), 360);
  elevation = std::clamp(elevation + degrees_per_pixel * pixels.y(), -90.0, 90.0);
  target += pivot - world_from_view() * seen;
}

void Camera::pan(const Vec2& pixels, const Vec3& held, Size size) {
  const Pose view = world_from_view();
  const double depth = -(view.inverse() * held).z();
  target += view.linear * Vec3(-pixels.x(), pixels.y(), 0) *
            pixel_size(depth > 0 ? depth : distance, size);
}

void Camera::zoom(double factor, const Vec3& anchor) {
  const Pose view = world_from_view();
  const double depth = view.linear.col(2).dot(view.origin - anchor);
  if (depth <= 0) {
    return;
  }
  distance = std::clamp(depth / factor, nearest, furthest);
  const Vec3 eye = anchor + (view.origin - anchor) * (distance / depth);
  target = eye - distance * view.linear.col(2);
}

void Camera::fit(const Box& box, Size size) {
  if (box.isEmpty()) {
    return;
  }
  target = box.center();
  const Mat3 view_from_world = world_from_view().linear.transpose();
  const Vec2 reach = Vec2(size.width, size.height) / 2 * pixel_size(fill, size);
  distance = nearest;
  for (int corner = 0; corner < 8; ++corner) {
    const Vec3 seen = view_from_world * (box.corner(static_cast<Box::CornerType>(corner)) - target);
    distance =
        std::max(distance, seen.z() + seen.head<2>().cwiseAbs().cwiseQuotient(reach).maxCoeff());
  }
}

}  // namespace maquette::render
