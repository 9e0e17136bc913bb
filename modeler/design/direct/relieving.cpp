#include "modeler/design/direct/relieving.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/planar.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/walls.hpp"
#include "modeler/geometry/mesh/ray.hpp"
#include "modeler/kernel/sweep.hpp"

#include "modeler/design/direct/face_edits.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

namespace maquette::direct {
namespace {

using kernel::NamedSolid;

// Where a pocket leaves the part, it goes on by this much, so that no skin is left.
constexpr double overrun = 0.5;

// The skins are sampled at steps of this share of the place where the two meet, or of `overrun`.
constexpr double sampling_share = 0.02;

std::vector<mesh::Body> meshes_of(const NamedSolid& solid) {
  std::vector<mesh::Body> bodies;
  for (const NamedSolid& piece : solid.pieces()) {
    bodies.push_back(piece.meshed().body);
  }
  return bodies;
}

// Where a body and its neighbour are within a gap of each other, as points of their skins. Unlike
// an offset and a Boolean, that never fails.
class Encounter {
 public:
  Encounter(const NamedSolid& body, const NamedSolid& neighbour, double gap)
      : own_(meshes_of(body)), other_(meshes_of(neighbour)) {
    const Box box = neighbour.rough_box();
    const Box shared =
        Box(box.min().array() - gap, box.max().array() + gap).intersection(body.rough_box());
    if (shared.isEmpty()) {
      return;
    }
    step_ = std::max(overrun, sampling_share * shared.diagonal().norm());
    sample(other_, own_, gap);
    sample(own_, other_, 0);
  }

  bool is_empty() const { return points_.empty(); }
  const Faces& faces_of_the_neighbour() const { return faces_; }
  double step() const { return step_; }

  Box box(const Pose& frame) const {
    Box box;
    for (const Vec3& point : points_) {
      box.extend(frame.inverse() * point);
    }
    return box;
  }

  // The narrowest cylinder of the neighbour that runs along Z and holds all the points, in the
  // frame.
  std::optional<mesh::Surface> cylinder_around(const Pose& frame) const {
    std::optional<mesh::Surface> best;
    for (const mesh::Body& body : other_) {
      for (const mesh::Face& face : body.faces) {
        const mesh::Surface wall = transformed(frame.inverse(), face.surface);
        const auto holds = [&](const Vec3& point) {
          return across(point - face.surface.origin, face.surface.axis).norm() <
                 wall.radius + tolerance::edge_noise;
        };
        if (wall.kind == mesh::SurfaceKind::cylinder &&
            wall.axis.head<2>().norm() < tolerance::figure &&
            (!best || wall.radius < best->radius) && std::ranges::all_of(points_, holds)) {
          best = wall;
        }
      }
    }
    return best;
  }

 private:
  void sample(const std::vector<mesh::Body>& skins, const std::vector<mesh::Body>& others,
              double gap) {
    for (const mesh::Body& skin : skins) {
      for (const mesh::Body& other : others) {
        for (const mesh::Triangle& triangle : skin.triangles) {
          const std::size_t known = points_.size();
          sample(skin.corners(triangle), other, gap);
          if (&skins == &other_ && points_.size() > known) {
            faces_.insert(
                static_cast<int>(skin.faces[skin.vertices[triangle.corners[0]].face].source));
          }
        }
      }
    }
  }

  // Halves a triangle's longest side until it is short, or the triangle is out of reach.
  void sample(mesh::Corners corners, const mesh::Body& other, double gap) {
    const auto side = [&](int from) { return (corners[(from + 1) % 3] - corners[from]).norm(); };
    std::ranges::rotate(corners, corners.begin() + std::ranges::max(std::array{0, 1, 2}, {}, side));
    const Vec3 middle = (corners[0] + corners[1]) / 2;
    if (other.box.exteriorDistance(middle) > gap + side(0) ||
        nearest(other, middle).depth < -gap - side(0)) {
      return;
    }
    if (side(0) > step_) {
      sample({corners[0], middle, corners[2]}, other, gap);
      sample({middle, corners[1], corners[2]}, other, gap);
      return;
    }
    for (const Vec3& point : {corners[0], corners[1], corners[2]}) {
      if (nearest(other, point).depth > tolerance::edge_noise - gap) {
        points_.push_back(point);
      }
    }
  }

  std::vector<mesh::Body> own_;
  std::vector<mesh::Body> other_;
  double step_ = overrun;
  std::vector<Vec3> points_;
  Faces faces_;
};

// The arcs pass through the box's corners.
kernel::Loop outline_around(const Box2& box, double corner) {
  const Vec2 inner = (box.sizes() / 2).array() - corner / std::numbers::sqrt2;
  return kernel::rounded_rectangle(box.center(),
                                   inner.cwiseMax(tolerance::contact).array() + corner, corner);
}

// One way to cut the pocket: down the Z of a frame.
class PocketPlan {
 public:
  PocketPlan(const Encounter& encounter, const NamedSolid& body, const NamedSolid& neighbour,
             const Pose& frame, double gap)
      : frame_(frame), top_(body.box(frame).max().z()) {
    const auto widened = [](const Box& box, double by) {
      return Box(box.min().array() - by, box.max().array() + by);
    };
    box_ = widened(widened(encounter.box(frame), encounter.step() + overrun)
                       .intersection(neighbour.box(frame)),
                   gap);
    cost_ = box_.sizes().head<2>().prod() *
            (top_ - std::max(box_.min().z(), body.box(frame).min().z()));
  }

  // About the volume that it takes.
  double cost() const { return cost_; }

  Pocket pocket(const Encounter& encounter, const PocketRequest& request) const {
    kernel::Loop outline =
        outline_around({box_.min().head<2>(), box_.max().head<2>()}, request.corner);
    if (const std::optional<mesh::Surface> wall = encounter.cylinder_around(frame_)) {
      const Vec2 out(wall->radius + request.gap, 0);
      if (pi * out.squaredNorm() < box_.sizes().head<2>().prod()) {
        outline = {{"wall", wall->origin.head<2>() + out, Vec2(wall->origin.head<2>() - out)}};
      }
    }
    return {kernel::extruded({{{outline}}, frame_, request.prefix}, top_ + overrun, box_.min().z()),
            -frame_.linear.col(2), frame_.linear.col(0)};
  }

 private:
  Pose frame_;
  double top_;
  Box box_;
  double cost_;
};

}  // namespace

// If details keep a solid from being offset whole, only its faces near the body are.
std::vector<NamedSolid> envelope_of(const NamedSolid& neighbour, const NamedSolid& body,
                                    double gap) {
  if (gap == 0) {
    return neighbour.pieces();
  }
  std::vector<NamedSolid> solids;
  for (const NamedSolid& piece : neighbour.pieces()) {
    const Adjacency solid(simplified(piece));
    std::map<int, double> distances;
    const Encounter encounter(body, solid.solid(), gap);
    for (const int face : encounter.faces_of_the_neighbour()) {
      distances[face] = gap;
    }
    if (!encounter.is_empty()) {
      solids.push_back(
          first_of({[&] { return Edited{offset_solid(solid.solid(), gap)}; },
                    [&] { return pull_faces(solid, distances, {.takes_chamfers = true}, ""); }})
              .body);
    }
  }
  return solids;
}

std::optional<Pocket> pocket_for(const NamedSolid& body, const NamedSolid& neighbour,
                                 const PocketRequest& request) {
  const Encounter encounter(body, neighbour, request.gap);
  if (encounter.is_empty()) {
    return std::nullopt;
  }
  std::vector<Vec3> axes;
  for (const Mat3& frame : {Mat3::Identity().eval(), request.neighbour_axes}) {
    axes.insert(axes.end(), {frame.col(2), frame.col(0), frame.col(1)});
  }
  std::vector<Vec3> ups;
  for (const Vec3& axis : request.up ? std::span(&*request.up, 1) : std::span<const Vec3>(axes)) {
    ups.insert(ups.end(), {axis, request.up.value_or(-axis)});
  }

  // The later of two plans has to be clearly better, so that rounding does not choose.
  constexpr double clearly_less = 0.99;
  std::optional<PocketPlan> best;
  std::vector<Pose> tried;
  for (const Vec3& up : ups) {
    for (const Vec3& axis : axes) {
      const Vec3 x = across(axis, up).normalized();
      const auto is_the_same = [&](const Pose& other) {
        return other.linear.col(2).isApprox(up) &&
               (other.linear.transpose() * x).cwiseAbs().maxCoeff() > 1 - tolerance::coincidence;
      };
      if (across(axis, up).norm() < 0.5 || std::ranges::any_of(tried, is_the_same)) {
        continue;
      }
      tried.emplace_back().linear << x, up.cross(x), up;
      if (const PocketPlan plan(encounter, body, neighbour, tried.back(), request.gap);
          !best || plan.cost() < clearly_less * best->cost()) {
        best = plan;
      }
    }
  }
  return best->pocket(encounter, request);
}

// The lines around the axis find a wall that has a smaller hole on the axis, or that is only
// grazed.
std::vector<std::array<double, 2>> walls_along(const NamedSolid& body, const Vec3& origin,
                                               const Vec3& way, double radius) {
  constexpr int lines = 24;
  const Box box = body.rough_box();
  const double back = (box.center() - origin).norm() + box.diagonal().norm();
  std::vector<std::array<double, 2>> spans;
  for (const mesh::Body& meshed : meshes_of(body)) {
    for (int line = 0; line <= lines; ++line) {
      const Vec3 out = rotation(way, 360.0 * (line + 0.37) / lines) * way.unitOrthogonal();
      std::vector<double> places;
      for (const mesh::Crossing& crossing :
           cross(meshed, origin - back * way + (line == lines ? 0.01 : 0.99) * radius * out, way)) {
        places.push_back(crossing.along - back);
      }
      std::ranges::sort(places);
      for (std::size_t at = 0; at + 1 < places.size(); at += 2) {
        spans.push_back({places[at], places[at + 1]});
      }
    }
  }
  std::ranges::sort(spans);
  std::vector<std::array<double, 2>> walls;
  for (const auto& span : spans) {
    if (walls.empty() || span[0] > walls.back()[1] + tolerance::contact) {
      walls.push_back(span);
    }
    walls.back()[1] = std::max(walls.back()[1], span[1]);
  }
  return walls;
}

}  // namespace maquette::direct
