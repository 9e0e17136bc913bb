// The principal axes of the two surfaces give a few rough poses. Each is refined by the iterative
// closest point method with distances from point to plane (Chen and Medioni, 1992), on the exact
// surfaces, and is then tested.
#include "modeler/check/compare/registration.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/check/compare/sampling.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"

#include <Eigen/Dense>
#include <utility>

namespace maquette::compare {
namespace {

constexpr std::size_t fitted_points = 60;
constexpr int most_fitting_steps = 12;

// Two principal moments that differ by less than this share do not tell their axes apart. The
// turn about the third axis is then tried in steps.
constexpr double like_moments = 0.04;
constexpr int steps_of_a_turn = 24;

// It keeps a step from wandering along a freedom that the shape has, such as a pin's spin.
constexpr double step_damping = 1e-6;

struct PrincipalAxes {
  Mat3 axes;  // A right-handed frame.
  Vec3 moments;
};

PrincipalAxes principal_axes_of(const mesh::Model& model) {
  const Vec3 centre = mass_of(model).centroid;
  Mat3 second = Mat3::Zero();
  for (const mesh::Body& body : model.bodies) {
    for (const mesh::Triangle& triangle : body.role == mesh::Role::construction
                                              ? std::span<const mesh::Triangle>()
                                              : body.triangles) {
      const mesh::Corners corners = body.corners(triangle);
      Mat3 from_centre;
      from_centre << corners[0] - centre, corners[1] - centre, corners[2] - centre;
      const Vec3 sum = from_centre.rowwise().sum();
      second += mesh::area_vector(corners).norm() *
                (from_centre * from_centre.transpose() + sum * sum.transpose());
    }
  }
  Eigen::SelfAdjointEigenSolver<Mat3> solver;
  solver.computeDirect(second);
  Mat3 axes = solver.eigenvectors();
  axes.col(2) = axes.col(0).cross(axes.col(1));
  return {axes, solver.eigenvalues()};
}

std::vector<Mat3> rough_turns(const mesh::Model& a, const mesh::Model& b) {
  const PrincipalAxes of_a = principal_axes_of(a);
  const PrincipalAxes of_b = principal_axes_of(b);
  const Vec3& moments = of_a.moments;
  const double low_gap = 1 - moments[0] / moments[1];
  const double high_gap = 1 - moments[1] / moments[2];
  const int distinct = low_gap > high_gap ? 0 : 2;
  const int steps = std::min(low_gap, high_gap) < like_moments ? steps_of_a_turn : 2;

  std::vector<Mat3> turns;
  for (const double flip : {0.0, 180.0}) {
    for (int step = 0; step < steps; ++step) {
      turns.emplace_back(of_a.axes * rotation(Vec3::Unit(distinct), 360.0 * step / steps).linear *
                         rotation(Vec3::UnitY(), flip).linear * of_b.axes.transpose());
    }
  }
  return turns;
}

// Returns the pose once all points of B lie on A, or nothing if they do not come to.
std::optional<Pose> fitted(const mesh::Model& a, std::span<const Vec3> of_b, Pose a_from_b,
                           double tolerance) {
  using Vec6 = Eigen::Matrix<double, 6, 1>;
  using Mat6 = Eigen::Matrix<double, 6, 6>;
  const Vec3 centre = mass_of(a).centroid;
  const double size = box_of(a).diagonal().norm();
  double worst = infinity;
  for (int step = 0; step < most_fitting_steps; ++step) {
    Mat6 normal = step_damping * Mat6::Identity();
    Vec6 right = Vec6::Zero();
    const double before = std::exchange(worst, 0);
    for (const Vec3& own : of_b) {
      const Vec3 point = a_from_b * own;
      const mesh::Nearest near = nearest(a, point);
      Vec6 row;
      row << (point - centre).cross(near.inward) / size, near.inward;
      normal += row * row.transpose();
      right += row * near.inward.dot(near.point - point);
      worst = std::max(worst, std::abs(near.depth));
    }
    if (worst < tolerance::coincidence || (step > 2 && worst > 0.9 * before)) {
      break;
    }
    const Vec6 change = normal.ldlt().solve(right);
    const Vec3 turn = change.head<3>() / size;
    if (turn.norm() > 0) {
      a_from_b = rotation(turn.normalized(), turn.norm() * 180 / pi, centre) * a_from_b;
    }
    a_from_b.origin += change.tail<3>();
  }
  return worst <= tolerance ? std::optional(a_from_b) : std::nullopt;
}

}  // namespace

std::optional<Pose> registered(const mesh::Model& a, const mesh::Model& b, const Mat3& likely,
                               double tolerance) {
  std::vector<Vec3> points = spread_over(b, fitted_points);
  if (points.empty() || !(mass_of(a).area > 0)) {
    return std::nullopt;
  }

  // Small faces may be all that tells how a part is turned.
  const mesh::Body& body = *std::ranges::max_element(b.bodies, {}, [](const mesh::Body& one) {
    return one.role == mesh::Role::construction ? 0 : one.mass.area;
  });
  for (std::size_t at = 0; at < body.faces.size(); at += body.faces.size() / fitted_points + 1) {
    points.push_back(face_sample(body, body.faces[at]).point);
  }

  std::vector<Mat3> turns = rough_turns(a, b);
  turns.insert(turns.end(), {likely, Mat3::Identity()});
  std::ranges::stable_sort(turns, {}, [&](const Mat3& turn) { return (turn - likely).norm(); });
  for (const Mat3& turn : turns) {
    const Pose rough{turn, mass_of(a).centroid - turn * mass_of(b).centroid};
    const std::optional<Pose> pose = fitted(a, points, rough, tolerance_between(a, b, tolerance));
    if (pose && have_same_surfaces(a, b, *pose, tolerance)) {
      return pose;
    }
  }
  return std::nullopt;
}

}  // namespace maquette::compare
