#include "modeler/kernel/recognise.hpp"

#include "modeler/base/tolerances.hpp"

#include <Eigen/Cholesky>

#include <algorithm>

namespace maquette::kernel {
namespace {

// Beyond this radius a fit is a flat thing's rounding noise.
constexpr double largest_radius = 1e6;

// The circle about `axis` that fits the points best: least squares on x² + y² = 2ax + 2by + c.
mesh::Curve fit_circle(std::span<const Vec3> points, const Vec3& axis) {
  const Vec3 x = axis.unitOrthogonal();
  const Vec3 y = axis.cross(x);
  Mat3 normal_matrix = Mat3::Zero();
  Vec3 right_side = Vec3::Zero();
  for (const Vec3& point : points) {
    const Vec3 row(x.dot(point - points[0]), y.dot(point - points[0]), 1);
    normal_matrix += row * row.transpose();
    right_side += row * row.head<2>().squaredNorm();
  }

  const Vec3 fit = normal_matrix.ldlt().solve(right_side);
  const Vec2 centre = fit.head<2>() / 2;
  return {mesh::CurveKind::circle, 0, points[0] + centre.x() * x + centre.y() * y, axis,
          std::sqrt(fit.z() + centre.squaredNorm())};
}

std::optional<mesh::Surface> if_it_fits(mesh::Surface surface,
                                        std::span<const mesh::Foot> samples) {
  surface.sense = project(surface, samples[0].point).normal.dot(samples[0].normal) > 0 ? 1 : -1;
  const bool fits = std::ranges::all_of(samples, [&](const mesh::Foot& sample) {
    return (project(surface, sample.point).point - sample.point).norm() < tolerance::recognition;
  });
  return fits ? std::optional(surface) : std::nullopt;
}

}  // namespace

std::optional<mesh::Surface> recognise_surface(std::span<const mesh::Foot> samples) {
  const mesh::Foot& first = samples.front();
  if (auto plane = if_it_fits({mesh::SurfaceKind::plane, 0, first.point, first.normal}, samples)) {
    return plane;
  }

  // All normals of a cylinder are square to its axis.
  Vec3 axis = Vec3::Zero();
  std::vector<Vec3> points;
  for (const mesh::Foot& sample : samples) {
    const Vec3 square = first.normal.cross(sample.normal);
    axis += square.dot(axis) < 0 ? Vec3(-square) : square;
    points.push_back(sample.point);
  }
  if (!(axis.norm() > 1e-6)) {
    return std::nullopt;
  }

  const mesh::Curve circle = fit_circle(points, axis.normalized());
  if (!(circle.radius < largest_radius)) {
    return std::nullopt;
  }
  return if_it_fits({mesh::SurfaceKind::cylinder, 0, circle.centre, circle.axis, circle.radius},
                    samples);
}

std::optional<mesh::Curve> recognise_curve(std::span<const Vec3> points) {
  const Vec3 along = (points.back() - points.front()).normalized();
  if (std::ranges::all_of(points, [&](const Vec3& point) {
        return across(point - points.front(), along).norm() < tolerance::recognition;
      })) {
    return mesh::Curve{};
  }

  const Vec3 axis = (points[points.size() / 3] - points.front())
                        .cross(points[2 * points.size() / 3] - points.front());
  if (!(axis.norm() > 0)) {
    return std::nullopt;
  }
  const mesh::Curve circle = fit_circle(points, axis.normalized());
  const bool fits = std::ranges::all_of(points, [&](const Vec3& point) {
    const Vec3 offset = point - circle.centre;
    return (across(offset, circle.axis).normalized() * circle.radius - offset).norm() <
           tolerance::recognition;
  });
  return fits && circle.radius < largest_radius ? std::optional(circle) : std::nullopt;
}

}  // namespace maquette::kernel
