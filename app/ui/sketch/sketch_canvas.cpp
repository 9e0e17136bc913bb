#include "app/ui/sketch/sketch_canvas.hpp"

namespace maquette::ui {
namespace {

// Clips a line to the box. Returns whether anything is left of it.
bool clip(Vec2& from, Vec2& to, const Eigen::AlignedBox2d& box) {
  const Vec2 way = to - from;
  double first = 0;
  double last = 1;
  for (int axis = 0; axis < 2; ++axis) {
    const double step = way[axis] == 0 ? 1e-30 : way[axis];
    const double low = (box.min()[axis] - from[axis]) / step;
    const double high = (box.max()[axis] - from[axis]) / step;
    first = std::max(first, std::min(low, high));
    last = std::min(last, std::max(low, high));
  }
  to = from + last * way;
  from += first * way;
  return first < last;
}

}  // namespace

SketchCanvas::SketchCanvas(const Canvas& canvas, const Pose& world_from_sketch)
    : canvas_(canvas),
      world_from_sketch_(world_from_sketch),
      middle_((world_from_sketch.inverse() * canvas.view.camera.target).head<2>()),
      letter_(em(1) * std::max(canvas.view.camera.pixel_size_at(lifted(middle_), canvas.view.size),
                               1e-9)) {}

std::optional<Vec2> SketchCanvas::point_at(const Vec2& pixel) const {
  const render::Camera& camera = canvas_.view.camera;
  const Pose sketch_from_world = world_from_sketch_.inverse();
  const Vec3 start = sketch_from_world * camera.point_at(pixel, camera.distance, canvas_.view.size);
  const Vec3 way =
      sketch_from_world * camera.point_at(pixel, 2 * camera.distance, canvas_.view.size) - start;
  const double share = -start.z() / way.z();
  if (std::abs(way.normalized().z()) < 0.03 || (!camera.orthographic && share < -1)) {
    return std::nullopt;
  }
  return (start + share * way).head<2>();
}

std::optional<Vec2> SketchCanvas::place_of(const Vec2& point) const {
  const std::optional<Vec2> place = canvas_.place_of(lifted(point));
  return place && frame().contains(*place) ? place : std::nullopt;
}

void SketchCanvas::line(const Vec2& from, const Vec2& to, const Ink& ink) const {
  std::optional<Vec2> start = canvas_.place_of(lifted(from));
  std::optional<Vec2> end = canvas_.place_of(lifted(to));
  if (!start || !end || !clip(*start, *end, frame())) {
    return;
  }
  const double length = (*end - *start).norm();
  const int dashes = ink.is_dashed ? static_cast<int>(std::ceil(length / em(0.7F))) : 1;
  const Vec2 step = (*end - *start) / dashes;
  for (int dash = 0; dash < dashes; ++dash) {
    const Vec2 own = *start + dash * step - Vec2::Constant(0.5);
    ImGui::GetWindowDrawList()->AddLine(to_imgui(own),
                                        to_imgui(Vec2(own + step * (ink.is_dashed ? 0.6 : 1))),
                                        ink.colour, std::max(em(ink.width), 1.0F));
  }
}

void SketchCanvas::curve(const sketch::Curve& curve, const Ink& ink) const {
  if (curve.shape == sketch::Shape::line) {
    const double half = canvas_.size().norm() * letter_ / em(1);
    line(curve.at(curve.place_of(middle_) - half), curve.at(curve.place_of(middle_) + half), ink);
    return;
  }

  // A chord strays from its arc by a fifth of a pixel, and a dashed one is one dash.
  const double pixels = curve.length * em(1) / letter_;
  const double wanted =
      ink.is_dashed ? pixels / em(0.65F) : std::sqrt(pixels * curve.length / curve.radius / 1.6);
  const int chords =
      curve.is_round() ? static_cast<int>(std::clamp(std::ceil(wanted), 6.0, 2000.0)) : 1;
  for (int chord = 0; chord < chords; ++chord) {
    line(curve.at(curve.length * chord / chords), curve.at(curve.length * (chord + 1) / chords),
         ink);
  }
}

void SketchCanvas::dot(const Vec2& point, ImU32 colour, bool is_hollow, float radius) const {
  if (const std::optional<Vec2> place = place_of(point)) {
    ImGui::GetWindowDrawList()->AddCircleFilled(to_imgui(*place), em(radius + 0.03F), colour);
    if (is_hollow) {
      ImGui::GetWindowDrawList()->AddCircleFilled(to_imgui(*place), em(radius - 0.07F),
                                                  packed(theme().field));
    }
  }
}

void SketchCanvas::arrow(const Vec2& tip, const Vec2& way, ImU32 colour) const {
  const Vec2 back = tip - 0.6 * letter_ * way;
  const Vec2 side = 0.17 * letter_ * left_of(way);
  const std::optional<Vec2> a = place_of(tip);
  const std::optional<Vec2> b = place_of(back - side);
  const std::optional<Vec2> c = place_of(back + side);
  if (a && b && c) {
    ImGui::GetWindowDrawList()->AddTriangleFilled(to_imgui(*a), to_imgui(*b), to_imgui(*c), colour);
  }
}

bool draw_tag(const Vec2& middle, std::string_view content, ImU32 ink, ImU32 plate) {
  const Vec2 half(width_of(content) / 2, em(0.5F));
  const Vec2 corner = (middle - half).array().round();
  const Vec2 padding(em(0.25F), em(0.08F));
  const Eigen::AlignedBox2d box(corner - padding, corner + 2 * half + padding);
  ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(box.min()), to_imgui(box.max()), plate,
                                            em(0.2F));
  text_at(to_imgui(corner), content, ink);
  return box.contains(to_vec(ImGui::GetIO().MousePos));
}

}  // namespace maquette::ui
