#include "app/ui/sketch/constraint_marks.hpp"

namespace maquette::ui {
namespace {

using sketch::Curve;
using sketch::Kind;

// A sign in a square from -1 to 1, with y down: lines as x, y, x, y and rings as x, y, radius.
struct Sign {
  std::vector<std::array<float, 4>> lines;
  std::vector<std::array<float, 3>> rings = {};
};

Sign sign_of(Kind kind) {
  switch (kind) {
    case Kind::horizontal:
      return {{{-1, 0, 1, 0}}};
    case Kind::vertical:
      return {{{0, -1, 0, 1}}};
    case Kind::parallel:
      return {{{-0.9F, 1, 0, -1}, {0, 1, 0.9F, -1}}};
    case Kind::perpendicular:
      return {{{-1, 1, 1, 1}, {0, 1, 0, -1}}};
    case Kind::tangent:
      return {{{-1, -0.8F, 1, -0.8F}}, {{0, 0.1F, 0.85F}}};
    case Kind::concentric:
      return {{}, {{0, 0, 1.05F}, {0, 0, 0.35F}}};
    case Kind::equal:
      return {{{-0.9F, -0.45F, 0.9F, -0.45F}, {-0.9F, 0.45F, 0.9F, 0.45F}}};
    case Kind::symmetric:
      return {{{0, -1, 0, 1}}, {{-0.85F, 0, 0.2F}, {0.85F, 0, 0.2F}}};
    case Kind::midpoint:
      return {{{-1, 0.8F, 1, 0.8F}, {1, 0.8F, 0, -0.9F}, {0, -0.9F, -1, 0.8F}}};
    case Kind::fixed:
      return {{{0, -1, 0, 0.2F}, {-1, 0.2F, 1, 0.2F}, {-0.5F, 0.9F, 0.5F, 0.9F}}};
    case Kind::on:
      return {{{-1, 1, 1, -1}}, {{0, 0, 0.35F}}};
    default:
      return {{{-1, 1, 1, -1}, {-1, -1, 1, 1}}, {{0, 0, 0.35F}}};
  }
}

}  // namespace

bool draw_mark(const Vec2& middle, Kind kind, ImU32 ink, ImU32 plate) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const Vec2 centre = middle.array().round();
  const Eigen::AlignedBox2d box(centre.array() - em(0.44F), centre.array() + em(0.44F) + 1);
  list.AddRectFilled(to_imgui(box.min()), to_imgui(box.max()), plate, em(0.15F));
  const auto at = [&](float x, float y) { return to_imgui(Vec2(centre + em(0.27F) * Vec2(x, y))); };
  const Sign sign = sign_of(kind);
  for (const auto& [x, y, to_x, to_y] : sign.lines) {
    list.AddLine(at(x, y), at(to_x, to_y), ink, em(0.08F));
  }
  for (const auto& [x, y, radius] : sign.rings) {
    list.AddCircle({at(x, y).x + 0.5F, at(x, y).y + 0.5F}, em(0.27F) * radius + 0.5F, ink, 12,
                   em(0.08F));
  }
  return box.contains(to_vec(ImGui::GetIO().MousePos));
}

void MarkPlaces::add(const Vec2& point, const Vec2& outward, std::vector<Vec2>& places) {
  constexpr int longest_row = 6;
  for (int step = 0; step < longest_row; ++step) {
    const std::optional<Vec2> place = sketch_canvas_.place_of(
        point + sketch_canvas_.letter() * (0.9 * outward + 1.05 * step * left_of(outward)));
    if (!place) {
      return;
    }
    const Eigen::Vector2i cell = (*place / em(0.48F)).cast<int>();
    bool is_free = true;
    for (int near = 0; near < 9; ++near) {
      is_free = is_free && !taken_.contains({cell.x() + near % 3 - 1, cell.y() + near / 3 - 1});
    }
    if (is_free) {
      taken_.emplace(cell.x(), cell.y());
      places.push_back(*place);
      return;
    }
  }
}

std::vector<Vec2> MarkPlaces::for_constraint(const sketch::Constraint& constraint) {
  const Kind kind = constraint.kind;
  const bool is_at_first = constraint.of[0].letter == 'P' &&
                           (kind == Kind::on || kind == Kind::coincident || kind == Kind::midpoint);
  const std::size_t count = is_at_first || kind == Kind::tangent || kind == Kind::concentric
                                ? 1
                                : std::min<std::size_t>(constraint.of.size(), 2);
  std::vector<Vec2> places;
  for (const sketch::Id id : std::span(constraint.of)
                                 .last(kind == Kind::tangent ? 1 : constraint.of.size())
                                 .first(count)) {
    const Curve curve(sketch_, id);
    if (curve.shape == sketch::Shape::point) {
      add(curve.base, Vec2(0.75, -0.75), places);
    } else if (id.number != 0 && (curve.shape == sketch::Shape::line ||
                                  curve.length > 1.5 * sketch_canvas_.letter())) {
      const std::vector<Vec2> touching = kind == Kind::tangent
                                             ? meetings_of(Curve(sketch_, constraint.of[0]), curve)
                                             : std::vector<Vec2>();
      const double place = touching.empty() ? curve.length * (curve.is_round() ? 0.35 : 0.5)
                                            : curve.place_of(touching[0]);
      const Vec2 left = left_of(curve.tangent_at(place));
      add(curve.at(place),
          curve.is_round() || left.dot(middle_ - curve.at(place)) < 0 ? -left : left, places);
    }
  }
  return places;
}

}  // namespace maquette::ui
