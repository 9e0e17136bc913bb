#include "app/ui/viewport/view_cube.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

// A face runs from -1 to 1, and its rim beyond this value belongs to its edges and corners.
constexpr double middle_zone = 0.62;

using Map = Eigen::Matrix<double, 2, 3>;

struct CubeFace {
  Vec3 normal;  // With `right` and `up`, in the table's frame.
  Vec3 right;
  Vec3 up;
  Vec2 centre;  // The face's centre on the screen.
  Eigen::Matrix2d screen_from_face;

  ImVec2 at(double x, double y) const {
    return to_imgui(Vec2(centre + screen_from_face * Vec2(x, y)));
  }

  void fill(const Vec2& low, const Vec2& high, ImU32 colour) const {
    ImGui::GetWindowDrawList()->AddQuadFilled(at(low.x(), high.y()), at(high.x(), high.y()),
                                              at(high.x(), low.y()), at(low.x(), low.y()), colour);
  }

  // Fills the part of this face that stands for a direction, if any does.
  void fill_zone(const Vec3& direction, ImU32 colour) const {
    const Vec2 side(direction.dot(right), direction.dot(up));
    const Vec2 middle = side * (1 + middle_zone) / 2;
    const Vec2 half =
        side.unaryExpr([](double off) { return off == 0 ? middle_zone : (1 - middle_zone) / 2; });
    if (direction.dot(normal) > 0) {
      fill(middle - half, middle + half, colour);
    }
  }

  void write(std::string_view name, float half_size) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImVec2 anchor = to_imgui(centre);
    const int first = list.VtxBuffer.Size;
    text_at(anchor, name, packed(theme().ink));
    const Vec2 middle(std::floor(anchor.x) + width_of(name) / 2, std::floor(anchor.y) + em(0.5F));
    for (ImDrawVert& vertex : std::span(list.VtxBuffer.Data, list.VtxBuffer.Size).subspan(first)) {
      const Vec2 offset = (to_vec(vertex.pos) - middle) / half_size;
      vertex.pos = at(offset.x(), -offset.y());
    }
  }
};

}  // namespace

std::optional<Vec3> draw_view_cube(const Canvas& canvas, bool is_hovered) {
  const render::Camera& camera = canvas.view.camera;
  const float half_size = em(1.7F);
  const Vec2 centre = canvas.corner + Vec2(canvas.size().x() - em(3.5F), em(3.5F));
  const Mat3 view_from_table =
      camera.world_from_view().linear.transpose() * camera.world_from_table();
  const Map screen_from_table =
      Vec2(half_size, -half_size).asDiagonal() * view_from_table.topRows<2>();

  std::vector<std::pair<CubeFace, std::string_view>> faces;
  std::optional<Vec3> hovered;
  for (const render::StandardView& side : std::span(render::standard_views).first(6)) {
    const Vec3 normal(side.eye.data());
    const Vec3 right = normal.z() != 0 ? Vec3::UnitX() : Vec3::UnitZ().cross(normal);
    CubeFace face{normal, right, normal.cross(right), centre + screen_from_table * normal, {}};
    face.screen_from_face << screen_from_table * face.right, screen_from_table * face.up;
    if (view_from_table.row(2).dot(normal) < 0.02) {
      continue;
    }
    faces.emplace_back(face, side.name);

    const Vec2 at =
        face.screen_from_face.inverse() * (to_vec(ImGui::GetIO().MousePos) - face.centre);
    if (is_hovered && at.cwiseAbs().maxCoeff() <= 1) {
      const Vec2 off = at.unaryExpr(
          [](double along) { return std::abs(along) > middle_zone ? std::copysign(1, along) : 0; });
      hovered = normal + off.x() * face.right + off.y() * face.up;
    }
  }

  for (const auto& [face, name] : faces) {
    const auto shade = static_cast<float>(1 - view_from_table.row(2).dot(face.normal));
    face.fill(-Vec2::Ones(), Vec2::Ones(), packed(theme().field));
    face.fill(-Vec2::Ones(), Vec2::Ones(), packed(theme().faint, 0.22F * shade));
    if (hovered) {
      face.fill_zone(*hovered, packed(theme().accent, 0.45F));
    }
    ImGui::GetWindowDrawList()->AddQuad(face.at(-1, 1), face.at(1, 1), face.at(1, -1),
                                        face.at(-1, -1), packed(theme().faint));
    face.write(name, half_size);
  }
  return hovered ? std::optional<Vec3>(camera.world_from_table() * *hovered) : std::nullopt;
}

void draw_triad(const Canvas& canvas, const Vec2& place, const Mat3& axes, float length) {
  const Mat3 seen = canvas.view.camera.world_from_view().linear.transpose() * axes;
  std::vector<Vec2> letters;
  for (int axis = 0; axis < 3; ++axis) {
    const Vec2 way(seen(0, axis), -seen(1, axis));
    ImGui::GetWindowDrawList()->AddLine(to_imgui(place), to_imgui(Vec2(place + length * way)),
                                        packed(axis_colours[axis]),
                                        std::max(length / 20, em(1) / 9));
    if (way.norm() > 0.15 && length > em(1.5F)) {
      // Of two axes that point the same way on the screen, the second has its letter further out.
      Vec2 letter = place + (length + em(0.6F)) * way;
      while (std::ranges::any_of(
          letters, [&](const Vec2& other) { return (other - letter).norm() < em(0.9F); })) {
        letter += em(0.2F) * way.normalized();
      }
      letters.push_back(letter);
      text_at(to_imgui(Vec2(letter - Vec2(em(0.3F), em(0.5F)))), std::string(1, "XYZ"[axis]),
              packed(axis_colours[axis]));
    }
  }
}

void draw_axes(const Canvas& canvas) {
  draw_triad(canvas, canvas.corner + Vec2(em(3), canvas.size().y() - em(3)), Mat3::Identity(),
             em(1.6F));
}

}  // namespace maquette::ui
