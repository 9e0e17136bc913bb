#include "app/ui/design/layout_snapping.hpp"

#include "modeler/design/layout/drawing.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using layout::Id;
using layout::Ids;
using layout::Locus;

constexpr float vertex_reach = 0.55F;
constexpr float edge_reach = 0.35F;

// A plane or a line that is seen more nearly end-on than this gives no useful point.
constexpr double least_slant = 0.02;

Locus ray_at(const Canvas& canvas, const Vec2& pixel) {
  const render::Camera& camera = canvas.view.camera;
  const Vec3 start = camera.point_at(pixel, camera.distance, canvas.view.size);
  return {start,
          (camera.point_at(pixel, 2 * camera.distance, canvas.view.size) - start).normalized()};
}

std::optional<Vec3> meet_plane(const Locus& ray, const Locus& plane) {
  const double slant = ray.direction.dot(plane.direction);
  if (std::abs(slant) < least_slant) {
    return std::nullopt;
  }
  return ray.point + ray.direction * (plane.point - ray.point).dot(plane.direction) / slant;
}

// How far along the line its nearest point to the ray is.
double meet_line(const Locus& ray, const Locus& line) {
  const Vec3 seen = across(line.direction, ray.direction);
  return seen.norm() < least_slant ? 0 : (ray.point - line.point).dot(seen) / seen.squaredNorm();
}

double pixels_to(const Canvas& canvas, const Vec3& point) {
  const std::optional<Vec2> pixel = canvas.view.camera.pixel_of(point, canvas.view.size);
  return pixel ? (*pixel - canvas.mouse()).norm() : infinity;
}

// The grid's step: 1, 2 or 5 times a power of ten of the unit, and a few pixels long.
double grid_at(const Canvas& canvas, const Vec3& point, LengthUnit unit) {
  const double least =
      em(0.2F) * canvas.view.camera.pixel_size_at(point, canvas.view.size) / millimetres_in(unit);
  return millimetres_in(unit) * round_figure_above(std::max(least, 2e-3));
}

// Rounds a point to the grid, but only along the axes that lie in the plane.
Vec3 on_grid(Vec3 point, const Vec3& normal, double grid) {
  for (int axis = 0; axis < 3; ++axis) {
    point[axis] =
        std::abs(normal[axis]) < 1e-9 ? std::round(point[axis] / grid) * grid : point[axis];
  }
  return point;
}

Vec3 on_line(const Canvas& canvas, const Locus& line, LengthUnit unit) {
  const double grid = grid_at(canvas, line.point, unit);
  return line.point +
         line.direction * std::round(meet_line(ray_at(canvas, canvas.mouse()), line) / grid) * grid;
}

LayoutSnap snap_to_edge(const Canvas& canvas, const LayoutEditor& layout_editor, Id edge,
                        LengthUnit unit) {
  const layout::Skeleton& skeleton = layout_editor.shown();
  for (const auto& [other, cell] : skeleton.cells) {
    const std::optional<Vec3> crossing =
        other.letter == 'V' || other == edge || layout_editor.is_hidden(other)
            ? std::nullopt
            : crossing_of(skeleton, edge, other);
    if (crossing && pixels_to(canvas, *crossing) < em(vertex_reach)) {
      return {*crossing, edge};
    }
  }
  const Locus line = skeleton.locus_of(edge);
  return {pixels_to(canvas, line.point) < em(vertex_reach)
              ? line.point
              : on_line(canvas, {skeleton.points_of(edge)[0], line.direction}, unit),
          edge};
}

// Snaps to an axis through the last click, or to where that meets a face if the mouse is there.
std::optional<LayoutSnap> snap_straight(const Canvas& canvas, const LayoutEditor& layout_editor,
                                        const Ids& faces, LengthUnit unit) {
  if (layout_editor.clicks.empty() || layout_editor.pen() == LayoutPen::rectangle) {
    return std::nullopt;
  }
  std::optional<LayoutSnap> best;
  double nearest = em(vertex_reach);
  for (int axis = 0; axis < 3; ++axis) {
    const Locus line{layout_editor.clicks.back().point, Vec3::Unit(axis)};
    for (const Id face : faces) {
      const std::optional<Vec3> point = meet_plane(line, layout_editor.shown().locus_of(face));
      if (point && pixels_to(canvas, *point) < em(vertex_reach) &&
          layout_editor.shown().is_inside(face, *point)) {
        return LayoutSnap{*point, face};
      }
    }
    const bool is_allowed =
        layout_editor.pen() == LayoutPen::line || axis != work_axis(canvas, layout_editor);
    if (const Vec3 point = on_line(canvas, line, unit);
        is_allowed && pixels_to(canvas, point) < nearest) {
      nearest = pixels_to(canvas, point);
      best = {point};
    }
  }
  return best;
}

}  // namespace

Ids cells_under_mouse(const Canvas& canvas, const LayoutEditor& layout_editor) {
  const layout::Skeleton& skeleton = layout_editor.shown();
  const Locus ray = ray_at(canvas, canvas.mouse());
  std::vector<std::tuple<int, double, Id>> found;
  for (const auto& [id, cell] : skeleton.cells) {
    if (layout_editor.is_hidden(id)) {
      continue;
    }
    const Locus own = skeleton.locus_of(id);
    if (id.letter == 'F') {
      const std::optional<Vec3> point = meet_plane(ray, own);
      if (point && pixels_to(canvas, *point) < 1 && skeleton.is_inside(id, *point)) {
        found.emplace_back(2, point->dot(ray.direction), id);
      }
      continue;
    }
    const double half = (skeleton.points_of(id)[0] - own.point).norm();
    const double pixels =
        pixels_to(canvas, own.point + own.direction * std::clamp(meet_line(ray, own), -half, half));
    if (pixels < em(id.letter == 'V' ? vertex_reach : edge_reach)) {
      found.emplace_back(dimension_of(id), pixels, id);
    }
  }

  std::ranges::sort(found);
  Ids cells;
  for (const auto& [dimension, distance, id] : found) {
    if (cells.empty() || cells[0].letter == 'F') {
      cells.push_back(id);
    }
  }
  return cells;
}

int work_axis(const Canvas& canvas, const LayoutEditor& layout_editor) {
  int axis = 0;
  const Vec3 eye = canvas.view.camera.world_from_view().linear.col(2);

  // The ground is what people expect to draw on, unless it is seen nearly edge-on.
  const int up = canvas.view.camera.y_up ? 1 : 2;
  eye.cwiseAbs().maxCoeff(&axis);
  return layout_editor.work_plane > 0 ? layout_editor.work_plane - 1
         : std::abs(eye[up]) > 0.3    ? up
                                      : axis;
}

LayoutSnap snap_mouse(const Canvas& canvas, const LayoutEditor& layout_editor,
                      const std::optional<Vec3>& on_solid, LengthUnit unit) {
  const layout::Skeleton& skeleton = layout_editor.shown();
  const Ids cells = cells_under_mouse(canvas, layout_editor);
  const Id first = cells.empty() ? Id() : cells[0];
  if (first.letter == 'V') {
    return {skeleton.at(first), first};
  }
  for (const LayoutSnap& earlier : layout_editor.clicks) {
    if (pixels_to(canvas, earlier.point) < em(vertex_reach)) {
      return earlier;
    }
  }
  if (first.letter == 'E') {
    return snap_to_edge(canvas, layout_editor, first, unit);
  }
  if (on_solid || pixels_to(canvas, Vec3::Zero()) < em(vertex_reach)) {
    return {on_solid.value_or(Vec3::Zero())};
  }
  if (const std::optional<LayoutSnap> straight =
          snap_straight(canvas, layout_editor, cells, unit)) {
    return *straight;
  }

  // The later corners of a face stay in the plane of its first.
  const bool takes_faces = layout_editor.clicks.empty() || layout_editor.pen() == LayoutPen::line;
  const Id face = takes_faces ? first : Id();
  const Locus plane =
      face ? skeleton.locus_of(face)
           : Locus{layout_editor.clicks.empty() ? Vec3::Zero() : layout_editor.clicks.back().point,
                   Vec3::Unit(work_axis(canvas, layout_editor))};
  const Vec3 point = meet_plane(ray_at(canvas, canvas.mouse()), plane).value_or(plane.point);
  return {on_grid(point, plane.direction, grid_at(canvas, point, unit)), face};
}

Vec3 mouse_shift(const Canvas& canvas, const Vec2& from, const Locus& plane, bool is_along_normal,
                 LengthUnit unit) {
  const Locus start = ray_at(canvas, from);
  const Locus now = ray_at(canvas, canvas.mouse());
  const double grid = grid_at(canvas, plane.point, unit);
  if (is_along_normal) {
    return plane.direction * std::round((meet_line(now, plane) - meet_line(start, plane)) / grid) *
           grid;
  }
  const std::optional<Vec3> a = meet_plane(start, plane);
  const std::optional<Vec3> b = meet_plane(now, plane);
  return a && b ? on_grid(across(*b - *a, plane.direction), plane.direction, grid) : Vec3::Zero();
}

}  // namespace maquette::ui
