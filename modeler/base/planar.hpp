// Vectors, straight lines and arcs in a plane. Angles are radians, anticlockwise.
#pragma once

#include "modeler/base/geometry.hpp"

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace maquette {

using Box2 = Eigen::AlignedBox2d;

inline double cross(const Vec2& a, const Vec2& b) {
  return a.x() * b.y() - a.y() * b.x();
}

/// A quarter turn anticlockwise.
inline Vec2 left_of(const Vec2& vector) {
  return {-vector.y(), vector.x()};
}

/// Exact at multiples of a right angle.
Vec2 turned(const Vec2& vector, double radians);

/// From `a` to `b`, from -π to π.
inline double turn_between(const Vec2& a, const Vec2& b) {
  return std::atan2(cross(a, b), a.dot(b));
}

/// The same from 0 to 2π.
double turn_up_to(const Vec2& a, const Vec2& b);

/// In the line through `on` with the unit direction `along`.
Vec2 mirrored(const Vec2& point, const Vec2& on, const Vec2& along);

Box2 widened(const Box2& box, double by);

/// A piece of a line or of a circle. A place on it is a share, from 0 at its start to 1 at its end.
struct Segment {
  Vec2 from = Vec2::Zero();
  Vec2 to = Vec2::Zero();
  Vec2 centre = Vec2::Zero();
  double sweep = 0;  ///< 0 for a straight one, and 2π either way for a circle.

  static Segment arc(const Vec2& centre, const Vec2& from, double sweep);

  /// It turns by `sweep` on its way, which may be 0.
  static Segment bent(const Vec2& from, const Vec2& to, double sweep);

  bool is_arc() const { return sweep != 0; }
  bool is_circle() const { return std::abs(sweep) > 2 * pi - 1e-9; }
  double radius() const { return (from - centre).norm(); }
  double length() const { return is_arc() ? radius() * std::abs(sweep) : (to - from).norm(); }

  Vec2 at(double share) const;
  Vec2 tangent_at(double share) const;

  /// Of the nearest point, if it had no ends. Beyond an arc's ends it counts from the nearer one.
  double share_of(const Vec2& point) const;
  double distance_to(const Vec2& point) const;

  Box2 box() const;
  Segment reversed() const { return {to, from, centre, -sweep}; }

  /// By a motion that keeps angles, and may mirror and scale.
  Segment moved(const Eigen::Affine2d& motion) const;

  /// From its start to its end, so that no chord is further than `sag` from it.
  std::vector<Vec2> points(double sag) const;
};

/// Where they would meet if they had no ends. One point where they touch within `slack`.
std::vector<Vec2> meetings_of(const Segment& a, const Segment& b, double slack);

/// Those that are on both, and the ends of each that are on the other.
std::vector<Vec2> contacts_of(const Segment& a, const Segment& b, double slack);

/// Of a closed loop, positive if it runs anticlockwise.
double area_of(std::span<const Segment> loop);
bool encloses(std::span<const Segment> loop, const Vec2& point);

/// Visits each pair of boxes that overlap once, the lower index first.
void for_overlapping(std::span<const Box2> boxes,
                     const std::function<void(std::uint32_t, std::uint32_t)>& visit);

/// Numbers points, and gives one number to those that are within a reach of the first of them.
class PointSet {
 public:
  explicit PointSet(double reach) : reach_(reach) {}

  std::uint32_t add(const Vec2& point);
  std::optional<std::uint32_t> find(const Vec2& point) const;

  const Vec2& operator[](std::uint32_t number) const { return points_[number]; }
  std::uint32_t size() const { return points_.size(); }

 private:
  using Cell = std::pair<std::int64_t, std::int64_t>;

  Cell cell_of(const Vec2& point) const;

  double reach_;
  std::vector<Vec2> points_;
  std::multimap<Cell, std::uint32_t> cells_;
};

}  // namespace maquette
