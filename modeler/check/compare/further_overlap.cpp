#include "modeler/check/compare/further_overlap.hpp"

#include "modeler/check/interference/witness.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"

namespace maquette::compare {
namespace {

using interference::Ball;

// Two balls are in one overlap if so many points of the line between them are, and so many of the
// nearest old balls are tried.
constexpr int points_between_balls = 24;
constexpr std::size_t most_balls_tried = 8;

// Two parts as they stand in one revision.
class PlacedPair {
 public:
  PlacedPair(const assembly::Mockup& mockup, std::array<Occurrence, 2> parts) {
    for (const int side : {0, 1}) {
      models_[side] = mockup.model(mockup.tree().use_of(parts[side]).part);
      part_from_world_[side] = mockup.tree().world_from(parts[side]).inverse();
    }
  }

  bool are_solid() const {
    return std::ranges::all_of(
        models_, [](const mesh::Model* model) { return model != nullptr && is_closed(*model); });
  }

  // It is negative outside the overlap.
  double depth_at(const Vec3& point) const {
    return std::min(depth_in(*models_[0], part_from_world_[0] * point),
                    depth_in(*models_[1], part_from_world_[1] * point));
  }

  bool joins(const Vec3& from, const Vec3& to) const {
    for (int step = 1; step < points_between_balls; ++step) {
      if (depth_at(from + (to - from) * step / points_between_balls) < 0) {
        return false;
      }
    }
    return true;
  }

  std::vector<Ball> witnesses(double least_depth) const {
    const Pose world_from_a = part_from_world_[0].inverse();
    const Pose a_from_b = part_from_world_[0] * part_from_world_[1].inverse();
    const mesh::BoxSeparation separation(a_from_b);
    std::vector<Ball> balls;
    for (const mesh::Body& a : models_[0]->bodies) {
      for (const mesh::Body& b : models_[1]->bodies) {
        if (a.role != mesh::Role::solid || b.role != mesh::Role::solid ||
            separation(a.box, b.box) > 0) {
          continue;
        }
        for (const Ball& ball : interference::all_witnesses({a, b, a_from_b}, least_depth)) {
          balls.push_back({world_from_a * ball.centre, ball.radius});
        }
      }
    }
    return balls;
  }

 private:
  std::array<const mesh::Model*, 2> models_{};
  std::array<Pose, 2> part_from_world_;
};

}  // namespace

std::optional<Ball> further_overlap_of(const Differences& differences,
                                       std::array<Occurrence, 2> parts, double least_depth) {
  const PlacedPair now(*differences.after, parts);
  const PlacedPair then(*differences.before,
                        {differences.earlier_of[parts[0]], differences.earlier_of[parts[1]]});
  if (!now.are_solid() || !then.are_solid()) {
    return std::nullopt;
  }

  // An overlap that has gone along with one of its parts is the old one.
  const std::array old_from_new{differences.motion_of(parts[0]).inverse(),
                                differences.motion_of(parts[1]).inverse()};
  std::vector<Ball> olds;
  std::vector<Ball> news;
  for (const Ball& ball : now.witnesses(least_depth)) {
    const bool is_old = std::ranges::any_of(old_from_new, [&](const Pose& back) {
      return then.depth_at(back * ball.centre) > -ball.radius + differences.tolerance / 2;
    });
    (is_old ? olds : news).push_back(ball);
  }

  std::ranges::stable_sort(news, std::greater(), &Ball::radius);
  for (const Ball& ball : news) {
    std::ranges::sort(olds, {}, [&](const Ball& old) { return (old.centre - ball.centre).norm(); });
    if (std::ranges::none_of(std::span(olds).first(std::min(olds.size(), most_balls_tried)),
                             [&](const Ball& old) { return now.joins(old.centre, ball.centre); })) {
      return ball;
    }
    olds.push_back(ball);
  }
  return std::nullopt;
}

}  // namespace maquette::compare
