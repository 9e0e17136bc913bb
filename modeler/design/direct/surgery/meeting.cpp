#include "modeler/design/direct/surgery/meeting.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/geometry/faceting/recognise.hpp"

#include <Eigen/Eigenvalues>

namespace maquette::direct {
namespace {

constexpr int most_meeting_steps = 30;

// Conditions whose gradients differ by less than about this angle in radians count as one.
constexpr double least_crossing_angle = 2e-3;

// The step of the difference quotient of a normal, in millimetres.
constexpr double normal_step = 1e-5;

// Tangent surfaces whose curvatures differ by less, per millimetre, do not tell where they touch.
constexpr double least_curvature_jump = 1e-4;

// The normal equations of conditions that each have a unit gradient.
struct Normals {
  void add(const Vec3& gradient, double residual) {
    matrix += gradient * gradient.transpose();
    pull -= gradient * residual;
  }

  // The shortest step that meets the conditions best.
  Vec3 step() const {
    const Eigen::SelfAdjointEigenSolver<Mat3> parts(matrix);
    const Vec3 along = parts.eigenvectors().transpose() * pull;
    const auto counts =
        parts.eigenvalues().array() > least_crossing_angle * least_crossing_angle / 2;
    return parts.eigenvectors() * counts.select(along.cwiseQuotient(parts.eigenvalues()), 0);
  }

  Mat3 matrix = Mat3::Zero();
  Vec3 pull = Vec3::Zero();
};

// Tangent surfaces cross at no angle, so their heights do not tell where they touch. The difference
// of their normals does: it grows with the distance from that curve, by the jump in curvature.
void add_tangency(Normals& normals, const FaceSurface& a, const FaceSurface& b, const Vec3& point) {
  const auto difference = [&](const Vec3& at) {
    return Vec3(a.foot(at).normal - b.foot(at).normal);
  };
  const Vec3 here = difference(point);
  Mat3 slopes;
  for (const int axis : {0, 1, 2}) {
    slopes.col(axis) = (difference(point + normal_step * Vec3::Unit(axis)) - here) / normal_step;
  }
  const Eigen::SelfAdjointEigenSolver<Mat3> parts(slopes.transpose() * slopes);
  const Vec3 steepest = parts.eigenvectors().col(2);
  const Vec3 rate = slopes * steepest;
  if (rate.norm() > least_curvature_jump) {
    normals.add(steepest, here.dot(rate) / rate.squaredNorm());
  }
}

Normals conditions_at(const Meeting& meeting, const Vec3& point) {
  Normals normals;
  for (const auto& [surface, height] : meeting.levels) {
    const mesh::Foot foot = surface->foot(point);
    normals.add(foot.normal, foot.normal.dot(point - foot.point) - height);
  }
  for (const auto& [a, b] : meeting.tangencies) {
    add_tangency(normals, *a, *b, point);
  }
  for (const Track& track : meeting.tracks) {
    const Vec3 on = track.nearest(point);
    const Vec3 out =
        track.radius > 0 ? Vec3((on - track.origin).normalized()) : track.axis.unitOrthogonal();
    for (const Vec3& way : {out, track.radius > 0 ? track.axis : track.axis.cross(out)}) {
      normals.add(way, way.dot(point - on));
    }
  }
  for (const auto& [origin, normal] : meeting.planes) {
    normals.add(normal, normal.dot(point - origin));
  }
  return normals;
}

}  // namespace

Vec3 Track::nearest(const Vec3& point) const {
  const Vec3 out = across(point - origin, axis);
  return radius > 0 ? Vec3(origin + radius * out.normalized()) : Vec3(point - out);
}

std::optional<Track> track_through(std::span<const Vec3> points) {
  if ((points[points.size() / 2] - points.front()).norm() < tolerance::recognition) {
    return std::nullopt;
  }
  const std::optional<mesh::Curve> curve = faceting::recognise_curve(points);
  if (!curve) {
    return std::nullopt;
  }
  return curve->kind == mesh::CurveKind::line
             ? Track{points.front(), (points.back() - points.front()).normalized()}
             : Track{curve->centre, curve->axis, curve->radius};
}

// The Gauss-Newton method, with the shortest step wherever the conditions are too few.
Vec3 Meeting::nearest(const Vec3& guess) const {
  Vec3 point = guess;
  for (int round = 0; round < most_meeting_steps; ++round) {
    const Vec3 step = conditions_at(*this, point).step();
    if (!step.allFinite()) {
      break;
    }
    point += step;
    if (step.norm() < tolerance::coincidence / 100) {
      break;
    }
  }
  return point;
}

double Meeting::miss(const Vec3& point) const {
  double most = 0;
  for (const auto& [surface, height] : levels) {
    most = std::max(most, std::abs(surface->height(point) - height));
  }
  for (const Track& track : tracks) {
    most = std::max(most, (track.nearest(point) - point).norm());
  }
  return most;
}

}  // namespace maquette::direct
