#include "app/report/pictures/concept_picture.hpp"

namespace maquette::report {
namespace {

using process::JointKind;

constexpr int round_sides = 20;
constexpr int teeth = 8;

// A symbol's size as a share of the picture's height.
constexpr double symbol_share = 0.018;

// Draws in a frame whose Z is the joint's direction, and whose unit is the symbol's size.
class Pen {
 public:
  Pen(const layout::Locus& place, double size) : origin_(place.point) {
    const Vec3 x = place.direction.unitOrthogonal();
    axes_ << x, place.direction.cross(x), place.direction;
    axes_ *= size;
  }

  void line(const Vec3& from, const Vec3& to) {
    strokes.push_back({origin_ + axes_ * from, origin_ + axes_ * to, joint_colour});
  }

  // Draws a polygon. `point_at` gets the number of a corner and its direction.
  void polygon(int sides, const auto& point_at) {
    const auto corner = [&](int index) -> Vec3 {
      const double angle = 2 * pi * (index + 0.5) / sides;
      return point_at(index % sides, Vec2(std::cos(angle), std::sin(angle)));
    };
    for (int index = 0; index < sides; ++index) {
      line(corner(index), corner(index + 1));
    }
  }

  void ring(int sides, double radius, double z) {
    polygon(sides,
            [=](int, const Vec2& way) { return Vec3(radius * way.x(), radius * way.y(), z); });
  }

  void tube(int sides, double radius, double half) {
    ring(sides, radius, -half);
    ring(sides, radius, half);
    for (const Vec2& way : {Vec2(1, 1), Vec2(1, -1), Vec2(-1, -1), Vec2(-1, 1)}) {
      const Vec2 at = radius * way.normalized();
      line({at.x(), at.y(), -half}, {at.x(), at.y(), half});
    }
  }

  void axis(double half) { line({0, 0, -half}, {0, 0, half}); }

  std::vector<render::Stroke> strokes;

 private:
  Vec3 origin_;
  Mat3 axes_;
};

}  // namespace

std::vector<render::Stroke> symbol_of(JointKind kind, const layout::Locus& place, double size) {
  Pen pen(place, size);
  switch (kind) {
    case JointKind::fixed:
      pen.tube(4, 0.85, 0.6);
      pen.line({-0.6, -0.6, -0.6}, {0.6, 0.6, 0.6});
      pen.line({0.6, 0.6, -0.6}, {-0.6, -0.6, 0.6});
      break;
    case JointKind::revolute:
      pen.tube(round_sides, 1, 0.25);
      pen.axis(1.5);
      break;
    case JointKind::sliding:
    case JointKind::cylindrical:
      pen.tube(kind == JointKind::sliding ? 4 : round_sides, 0.65, 1.1);
      pen.axis(2);
      break;
    case JointKind::planar:
      pen.ring(4, 1.6, -0.15);
      pen.ring(4, 1.1, 0.15);
      pen.line({0, 0, 0}, {0, 0, 1.2});
      break;
    case JointKind::spherical:
      pen.ring(round_sides, 1, 0);
      pen.polygon(round_sides, [](int, const Vec2& way) { return Vec3(way.x(), 0, way.y()); });
      pen.polygon(round_sides, [](int, const Vec2& way) { return Vec3(0, way.x(), way.y()); });
      break;
    case JointKind::gear:
      pen.polygon(4 * teeth, [](int index, const Vec2& way) -> Vec3 {
        return Vec3(way.x(), way.y(), 0) * (index % 4 < 2 ? 1.25 : 0.85);
      });
      pen.axis(0.8);
      break;
  }
  return std::move(pen.strokes);
}

std::vector<Vec3> points_of(const layout::Skeleton& skeleton) {
  std::vector<Vec3> points;
  for (const auto& [id, cell] : skeleton.cells) {
    if (id.letter == 'V') {
      points.push_back(cell.at);
    }
  }
  return points;
}

void add_concept(render::View& view, const process::Design& design) {
  const layout::Skeleton& skeleton = design.skeleton;
  const auto size_at = [&](const Vec3& point) {
    return symbol_share * view.size.height * view.camera.pixel_size_at(point, view.size);
  };
  std::set<layout::Id> shown;
  for (const auto& [id, cell] : skeleton.cells) {  // Edges come before vertices.
    if (id.letter == 'E') {
      view.strokes.push_back(
          {skeleton.at(cell.corners[0]), skeleton.at(cell.corners[1]), concept_colour});
      shown.insert(cell.corners.begin(), cell.corners.end());
    }
    for (int axis = 0; axis < 3 && id.letter == 'V' && !shown.contains(id); ++axis) {
      const Vec3 arm = Vec3::Unit(axis) * 0.4 * size_at(cell.at);
      view.strokes.push_back({cell.at - arm, cell.at + arm, concept_colour});
    }
  }
  for (const auto& [id, node] : design.nodes) {
    if (node.joint && node.joint->at) {
      const layout::Locus place = locus_of(skeleton, *node.joint);
      std::ranges::copy(symbol_of(node.joint->kind, place, size_at(place.point)),
                        std::back_inserter(view.strokes));
    }
  }
}

}  // namespace maquette::report
