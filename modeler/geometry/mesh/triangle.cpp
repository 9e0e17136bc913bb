#include "modeler/geometry/mesh/triangle.hpp"

#include "modeler/base/tolerances.hpp"

#include <algorithm>

namespace maquette::mesh {
namespace {

// Two sides are parallel if the squared sine of their angle is below this.
constexpr double parallel_sides = 1e-20;

// A triangle whose squared area vector is below this is treated as its three sides.
constexpr double degenerate_area = 1e-40;

// A line is parallel to a triangle if the squared sine of their angle is below this.
constexpr double grazing_line = 1e-14;

// Whether all of `b` lies more than `reach` off the plane of `a`, or beyond one of its sides.
bool lies_clear(const Corners& a, const Corners& b, double reach) {
  const auto beyond = [&](const Vec3& origin, const Vec3& outward) {
    const double least = std::min(
        {outward.dot(b[0] - origin), outward.dot(b[1] - origin), outward.dot(b[2] - origin)});
    return least > 0 && least * least > reach * reach * outward.squaredNorm();
  };

  const Vec3 normal = area_vector(a);
  return beyond(a[0], normal) || beyond(a[0], -normal) ||
         beyond(a[0], (a[1] - a[0]).cross(normal)) || beyond(a[1], (a[2] - a[1]).cross(normal)) ||
         beyond(a[2], (a[0] - a[2]).cross(normal));
}

// Whether the two are more than `reach` apart along the line between their middles. That settles
// most triangles which are small beside their distance.
bool lie_apart(const Corners& a, const Corners& b, double reach) {
  const Vec3 way = (b[0] + b[1] + b[2]) - (a[0] + a[1] + a[2]);
  const double gap = std::min({way.dot(b[0]), way.dot(b[1]), way.dot(b[2])}) -
                     std::max({way.dot(a[0]), way.dot(a[1]), way.dot(a[2])});
  return gap > 0 && gap * gap > reach * reach * way.squaredNorm();
}

// The mean of the places that tie for the least distance.
class Closest {
 public:
  void add(const Vec3& on_a, const Vec3& on_b) {
    const double distance = (on_a - on_b).norm();
    if (distance < least_ - tolerance::figure) {
      sum_.setZero();
      count_ = 0;
    }
    if (distance <= least_ + tolerance::figure) {
      sum_ += on_a + on_b;
      count_ += 2;
    }
    least_ = std::min(least_, distance);
  }

  bool empty() const { return count_ == 0; }
  Approach result() const { return {least_, sum_ / count_}; }

 private:
  double least_ = infinity;
  Vec3 sum_ = Vec3::Zero();
  double count_ = 0;
};

void add_piercings(Closest& closest, const Corners& sides, const Corners& triangle) {
  for (int side = 0; side < 3; ++side) {
    const Vec3 along = sides[(side + 1) % 3] - sides[side];
    const std::optional<double> share = pierce(triangle, sides[side], along);
    if (share && *share >= 0 && *share <= 1) {
      const Vec3 point = sides[side] + *share * along;
      closest.add(point, point);
    }
  }
}

// Adds the common perpendicular of two sides, if both its ends are inside them. The corners cover
// the other cases.
void add_side_pair(Closest& closest, const Vec3& a, const Vec3& along_a, const Vec3& b,
                   const Vec3& along_b) {
  const Vec3 normal = along_a.cross(along_b);
  const double size = normal.squaredNorm();
  if (size <= parallel_sides * along_a.squaredNorm() * along_b.squaredNorm()) {
    return;
  }
  const Vec3 lever = normal.cross(b - a) / size;
  const double share_a = lever.dot(along_b);
  const double share_b = lever.dot(along_a);
  if (share_a > 0 && share_a < 1 && share_b > 0 && share_b < 1) {
    closest.add(a + share_a * along_a, b + share_b * along_b);
  }
}

}  // namespace

double nearest_share(const Vec3& from, const Vec3& to, const Vec3& point) {
  const Vec3 along = to - from;
  const double size = along.squaredNorm();
  return size > 0 ? std::clamp(along.dot(point - from) / size, 0.0, 1.0) : 0.0;
}

// Takes the barycentric weights of the point's projection. If some are negative, the nearest point
// is on a side opposite one of those corners.
Vec3 nearest_weights(const Corners& triangle, const Vec3& point) {
  const Vec3 normal = area_vector(triangle);
  const double size = normal.squaredNorm();
  Vec3 weights = Vec3::Constant(-1);
  if (size > degenerate_area) {
    const Vec3 lever = normal.cross(point - triangle[0]) / size;
    weights[1] = lever.dot(triangle[2] - triangle[0]);
    weights[2] = -lever.dot(triangle[1] - triangle[0]);
    weights[0] = 1 - weights[1] - weights[2];
    if (weights.minCoeff() >= 0) {
      return weights;
    }
  }

  Vec3 best = Vec3::UnitX();
  double least = infinity;
  for (int corner = 0; corner < 3; ++corner) {
    if (weights[corner] >= 0) {
      continue;
    }
    const int from = (corner + 1) % 3;
    const int to = (corner + 2) % 3;
    const double share = nearest_share(triangle[from], triangle[to], point);
    const double distance =
        (triangle[from] + share * (triangle[to] - triangle[from]) - point).squaredNorm();
    if (distance < least) {
      least = distance;
      best[corner] = 0;
      best[from] = 1 - share;
      best[to] = share;
    }
  }
  return best;
}

// Triangles that do not cross are closest between a corner and a triangle, or between two sides.
std::optional<Approach> approach(const Corners& a, const Corners& b, double reach) {
  if (lie_apart(a, b, reach) || lies_clear(a, b, reach) || lies_clear(b, a, reach)) {
    return std::nullopt;
  }

  Closest closest;
  add_piercings(closest, a, b);
  add_piercings(closest, b, a);
  if (!closest.empty()) {
    return closest.result();
  }

  for (int i = 0; i < 3; ++i) {
    closest.add(a[i], blend(b, nearest_weights(b, a[i])));
    closest.add(blend(a, nearest_weights(a, b[i])), b[i]);
    for (int j = 0; j < 3; ++j) {
      add_side_pair(closest, a[i], a[(i + 1) % 3] - a[i], b[j], b[(j + 1) % 3] - b[j]);
    }
  }
  const Approach result = closest.result();
  return result.distance <= reach ? std::optional(result) : std::nullopt;
}

// Solves origin + t direction = a + u (b - a) + v (c - a) by Cramer's rule (Möller and Trumbore,
// 1997).
std::optional<double> pierce(const Corners& triangle, const Vec3& origin, const Vec3& direction) {
  const Vec3 normal = area_vector(triangle);
  const double rate = normal.dot(direction);
  if (rate * rate <= grazing_line * normal.squaredNorm() * direction.squaredNorm()) {
    return std::nullopt;
  }

  const Vec3 lever = direction.cross(origin - triangle[0]) / rate;
  const double second = lever.dot(triangle[2] - triangle[0]);
  const double third = -lever.dot(triangle[1] - triangle[0]);
  if (second < 0 || third < 0 || second + third > 1) {
    return std::nullopt;
  }
  return normal.dot(triangle[0] - origin) / rate;
}

}  // namespace maquette::mesh
